"""`cordage play` as it runs in an installation: watched files, a control port and signals."""

import signal
import socket
import struct
import unittest

import numpy as np

from program import PATIENCE, PROGRAM, ProgramTest, read_wave

READY = "loadbang | print ready"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Installations(ProgramTest):
    def play(self, patch, *arguments):
        player = self.start(PROGRAM, "play", patch, "--no-audio", "--no-midi", *arguments, log="play.log")
        self.await_lines("ready", 1)
        return player

    def test_signals_end_it_cleanly(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            player = self.play(self.patch("sig~ 0.5 | dac~", "loadbang | delay 100 | print ready"), "--record", "a.wav")
            player.send_signal(number)
            self.assertEqual(player.wait(PATIENCE), 0)
            self.assertEqual(read_wave(self.folder / "a.wav")[1][-1, 0], 0.5)

    def test_a_changed_patch_is_taken_up_without_a_gap(self):
        ready = "loadbang | delay 400 | print ready"
        player = self.play(self.patch("noise~ | dac~ 1", ready), "--watch", "--record", "take.wav")
        (self.folder / "patch.pd").write_text("no patch")
        self.await_lines("the last good patch plays on", 1)
        self.patch("sig~ 0.25 | dac~ 2", "noise~ | dac~ 1", ready)
        self.await_lines("ready", 2)
        self.assertEqual(self.stop(player), 0)
        heard = read_wave(self.folder / "take.wav")[1]
        noise = self.render(self.patch("noise~ | dac~ 1"), seconds=len(heard) / 48000)[:, 0]
        start = np.flatnonzero(heard[:, 0])[0]
        np.testing.assert_array_equal(heard[start:, 0], noise[:len(heard) - start])
        self.assertEqual((heard[0, 1], heard[-1, 1]), (0, 0.25))
        self.assertLess(np.abs(np.diff(heard[:, 1])).max(), 0.01, "a new cord fades in")

    def test_a_changed_abstraction_is_taken_up(self):
        self.patch("loadbang | print old", name="part.pd")
        self.play(self.patch("part", "loadbang | delay 400 | print ready"), "--watch")
        self.patch("loadbang | print renewed", name="part.pd")
        self.await_lines("renewed", 1)

    def test_the_port_takes_osc_and_fudi_and_only_plays_the_patch(self):
        address = ("127.0.0.1", free_port())
        player = self.play(self.patch("r synth | route pitch | print osc", "r tempo | print fudi", "table kept",
                                      "loadbang | delay 100 | print ready"), "--port", address[1])
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.sendto(b"/synth/pitch\0\0\0\0,f\0\0" + struct.pack(">f", 60.5), address)
            self.await_lines("osc: 60.5", 1)
            udp.sendto(b"tempo 96;\n", address)
            self.await_lines("fudi: 96", 1)
        with socket.create_connection(address) as tcp:
            tcp.sendall(b"pd quit; pd-patch.pd clear; kept write a.txt; nobody 1; tempo 120;\n")
            self.await_lines("fudi: 120", 1)
        self.await_lines("takes no messages from the network", 3)
        self.await_lines("nothing receives nobody", 1)
        self.assertIsNone(player.poll())

    def test_a_port_that_is_taken_is_named(self):
        with socket.create_server(("127.0.0.1", 0)) as taken:
            port = taken.getsockname()[1]
            done = self.cordage("play", self.patch(READY), "--no-audio", "--no-midi", "--duration", 0.3, "--strict",
                                "--port", port, status=1)
        self.assertIn(str(port), done.stderr)


if __name__ == "__main__":
    unittest.main()
