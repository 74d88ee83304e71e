"""Real PortAudio streams, on a JACK server with the dummy driver that each test starts for itself."""

import fcntl
import os
import signal
import tempfile
import unittest

import numpy as np

from program import PATIENCE, PROGRAM, ProgramTest, read_wave

CLOCK = "loadbang | metro 100 | print tick"


class LiveAudio(ProgramTest):
    def setUp(self):
        super().setUp()
        # JACK has room for eight server names, and frees that of a killed server only when it is used again.
        # So there is one name, and runs on one machine take turns with it.
        name = self.environment["JACK_DEFAULT_SERVER"] = f"cordage-test-{os.getuid()}"
        fcntl.flock(self.enterContext(open(os.path.join(tempfile.gettempdir(), f"{name}.lock"), "w")), fcntl.LOCK_EX)

    def start_server(self, rate=48000):
        # With long periods, and a server that waits for its clients, a busy machine loses no samples.
        server = self.start("jackd", "--name", self.environment["JACK_DEFAULT_SERVER"], "--sync", "--timeout", 10000,
                            "-d", "dummy", "--rate", rate, "--period", 4096, "--playback", 4, log="server.log")
        self.run_tool("jack_wait", "--wait", "--timeout", PATIENCE)
        return server

    def play(self, patch, latency=1000):
        player = self.start(PROGRAM, "play", patch, "--device", "JACK", "--no-midi", "--channels", 4,
                            "--latency", latency, log="play.log")
        self.await_lines("playing on", 1)
        return player

    def await_seconds(self, seconds):
        """In the time of a patch that has the CLOCK chain."""
        self.await_lines("tick", self.lines("tick") + round(seconds * 10))

    def capture(self, channels):
        self.run_tool("jack_rec", "-f", "capture.wav", "-d", 2, "-b", 32, "-B", 1 << 20,
                      *(f"PortAudio:out_{channel}" for channel in range(channels)))
        return read_wave(self.folder / "capture.wav")[1][8192:]  # it records while it connects

    def test_plays_the_samples_that_render_gives(self):
        patch = self.patch("noise~ | *~ 0.5 | dac~ 1", "osc~ 441.3 | lop~ 2000 | dac~ 2",
                           "sig~ 1e30 | *~ 1e30 | dac~ 3", "sig~ -5 | dac~ 4", CLOCK)
        self.start_server()
        player = self.play(patch)
        self.await_seconds(1.5)
        heard = self.capture(4)
        self.assertEqual(self.stop(player), 0)

        rendered = self.render(patch, seconds=self.lines("tick") / 10 + 1)
        start = self.locate(heard[:, 0], rendered[:, 0])
        self.assertGreater(len(heard), 48000)
        # The capture has 32-bit integers, so its steps are 2^-31.
        np.testing.assert_allclose(heard[:, :2], rendered[start:start + len(heard)], rtol=0, atol=2 ** -31)
        self.assertFalse(heard[:, 2].any(), "infinity must not reach the device")
        self.assertTrue((heard[:, 3] == -1).all(), "the device's samples are clipped")

    def test_input_comes_back_whole_at_the_servers_own_rate(self):
        self.start_server(rate=44100)
        self.play(self.patch("noise~ | *~ 0.5 | dac~ 1", "adc~ 1 | dac~ 2", "loadbang | samplerate~ | print rate",
                             CLOCK))
        self.run_tool("jack_connect", "PortAudio:out_0", "PortAudio:in_0")
        self.await_seconds(2)
        sent, returned = self.capture(2).T
        delay = self.locate(sent, returned)
        np.testing.assert_array_equal(returned[delay:], sent[:-delay])
        self.assertEqual(self.lines("rate: 44100"), 1)

    def test_sound_returns_after_the_server_is_killed(self):
        server = self.start_server()
        player = self.play(self.patch("sig~ 0.25 | dac~ 1", CLOCK), latency=500)
        server.kill()
        server.wait()
        self.await_lines("no device", 1)
        self.await_seconds(0.5)
        self.start_server()
        self.await_lines("playing on", 2)
        self.await_seconds(1)
        self.assertTrue((self.capture(1) == 0.25).all())
        self.assertEqual(self.stop(player), 0)

    def test_a_hung_server_stops_neither_the_patch_nor_the_exit(self):
        server = self.start_server()
        player = self.play(self.patch(CLOCK), latency=200)
        server.send_signal(signal.SIGSTOP)
        self.await_lines("no device", 1)
        self.await_seconds(1)
        self.assertEqual(self.stop(player), 0)


if __name__ == "__main__":
    unittest.main()
