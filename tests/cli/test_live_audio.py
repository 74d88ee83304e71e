"""Real streams, on a JACK server with the dummy driver that each test starts for itself."""

import fcntl
import os
import signal
import tempfile
import time
import unittest

import numpy as np

from jack_clients import AUDIO, CAPTURE, INPUT, PLAYBACK, Client, Recorder, Source
from program import PATIENCE, PROGRAM, ProgramTest

CLOCK = "loadbang | metro 100 | print tick"


class ServerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        # JACK has room for eight server names, and frees that of a killed server only when it is used again.
        # So there is one name, and runs on one machine take turns with it.
        self.name = self.environment["JACK_DEFAULT_SERVER"] = f"cordage-test-{os.getuid()}"
        lock = self.enterContext(open(os.path.join(tempfile.gettempdir(), f"{self.name}.lock"), "w"))
        fcntl.flock(lock, fcntl.LOCK_EX)

    def start_server(self, rate=48000, period=4096, capture=2):
        # With a server that waits for its clients, a busy machine loses no samples.
        server = self.start("jackd", "--name", self.name, "--sync", "--timeout", 10000, "-d", "dummy", "--rate", rate,
                            "--period", period, "--playback", 4, "--capture", capture, log="server.log")
        self.run_tool("jack_wait", "--wait", "--timeout", PATIENCE)
        return server

    def play(self, patch, *options):
        player = self.start(PROGRAM, "play", patch, "--channels", 4, *options, log="play.log")
        self.await_lines("playing on", 1)
        self.await_seconds(0.3)
        return player

    def await_seconds(self, seconds):
        """In the time of a patch that has the CLOCK chain."""
        self.await_lines("tick", self.lines("tick") + round(seconds * 10))

    def record(self, audio, midi=(), frames=48000):
        with Recorder(self.name, audio, midi) as recorder:
            return recorder.record(frames, PATIENCE)

    def connections(self, port):
        return self.run_tool("jack_lsp", "--connections", port).stdout.split("\n   ")[1:]


class EveryDriver:
    """The ports are named as PortAudio names them, which has to work under both drivers."""

    OPTIONS = ()

    def capture(self, channels):
        return self.record([f"PortAudio:out_{channel}" for channel in range(channels)])[0]

    def test_plays_the_samples_that_render_gives(self):
        patch = self.patch("noise~ | *~ 0.5 | dac~ 1", "osc~ 441.3 | lop~ 2000 | dac~ 2",
                           "sig~ 1e30 | *~ 1e30 | dac~ 3", "sig~ -5 | dac~ 4", CLOCK)
        self.start_server()
        player = self.play(patch, *self.OPTIONS)
        self.await_seconds(1.2)
        heard = self.capture(4)
        self.assertEqual(self.stop(player), 0)

        rendered = self.render(patch, seconds=self.lines("tick") / 10 + 1).T
        start = self.locate(heard[0], rendered[0])
        np.testing.assert_array_equal(heard[:2], rendered[:, start:start + heard.shape[1]])
        self.assertFalse(heard[2].any(), "infinity must not reach the device")
        self.assertTrue((heard[3] == -1).all(), "the device's samples are clipped")

    def test_input_comes_back_whole_at_the_servers_own_rate(self):
        self.start_server(rate=44100)
        self.play(self.patch("noise~ | *~ 0.5 | dac~ 1", "adc~ 1 | dac~ 2", "loadbang | samplerate~ | print rate",
                             CLOCK), *self.OPTIONS)
        self.run_tool("jack_connect", "PortAudio:out_0", "PortAudio:in_0")
        self.await_seconds(1.7)
        sent, returned = self.capture(2)
        delay = self.locate(sent, returned)
        np.testing.assert_array_equal(returned[delay:], sent[:-delay])
        self.assertEqual(self.lines("rate: 44100"), 1)

    def test_sound_returns_after_the_server_is_killed(self):
        server = self.start_server()
        player = self.play(self.patch("sig~ 0.25 | dac~ 1", CLOCK), *self.OPTIONS)
        server.kill()
        server.wait()
        self.await_lines("no device", 1)
        self.await_seconds(0.5)
        self.start_server(rate=44100)
        self.await_lines("playing on", 2)
        self.await_seconds(1.5)
        self.assertTrue((self.capture(1) == 0.25).all())
        self.assertEqual(self.stop(player), 0)

    def test_a_hung_server_stops_neither_the_patch_nor_the_exit(self):
        server = self.start_server()
        player = self.play(self.patch(CLOCK), *self.OPTIONS)
        server.send_signal(signal.SIGSTOP)
        self.await_lines("no device", 1)
        self.await_seconds(1)
        self.assertEqual(self.stop(player), 0)

    def test_a_missing_input_leaves_the_output_playing(self):
        self.start_server()
        self.play(self.patch("sig~ 0.25 | dac~ 1", CLOCK), *self.OPTIONS, "--input-device", "JACK unplugged")
        self.await_lines('no input device called "JACK unplugged"', 1)
        self.await_seconds(1.2)
        self.assertTrue((self.capture(1) == 0.25).all())

    def test_another_programs_output_is_not_taken_for_an_input(self):
        self.start_server(capture=0)
        with Source(self.name):
            self.play(self.patch(CLOCK), *self.OPTIONS)
            self.assertEqual(self.connections("source:audio"), [])


class PortAudio(EveryDriver, ServerTest):
    OPTIONS = ("--driver", "portaudio", "--device", "JACK", "--no-midi", "--latency", 600)


class JackWithAMargin(EveryDriver, ServerTest):
    OPTIONS = ("--device", "JACK", "--no-midi", "--latency", 600)


class Jack(EveryDriver, ServerTest):
    def pass_through(self, *options):
        """Output 1 is the input, output 2 holds the pitch of the last note, and notes are sent on."""
        self.play(self.patch("adc~ 1 | dac~ 1", "notein | / 128 | vline~ | dac~ 2", "notein | noteout", CLOCK,
                             cords=["6 1 7 1"]), "--no-connect", *options)
        source = self.enterContext(Source(self.name))
        source.connect("source:audio", "Cordage:in_1")
        source.connect("source:midi", "Cordage:midi_in_1")
        return source

    def assert_delay(self, source, delay):
        deadline = time.monotonic() + PATIENCE
        while (source.latency("Cordage:out_1", CAPTURE), source.latency("Cordage:in_1", PLAYBACK)) != (delay, delay):
            self.assertLess(time.monotonic(), deadline, "the server was not told of the latency")
            time.sleep(0.05)
        self.await_seconds(0.2 + delay / 48000)
        (sent, returned, pitches), (notes, echoes) = self.record(
            ["source:audio", "Cordage:out_1", "Cordage:out_2"], ["source:midi", "Cordage:midi_out_1"], 24000 + delay)
        np.testing.assert_array_equal((sent - returned) / Source.STEP, delay)
        due = [(frame + delay, note) for frame, note in notes if 0 < frame < len(sent) - delay]
        self.assertGreater(len(due), 20)
        self.assertEqual([echo for echo in echoes if echo[0] > delay], due)
        changes = [frame + 1 for frame in np.flatnonzero(np.diff(pitches)) if frame >= delay]
        self.assertEqual([(frame, pitches[frame] * 128) for frame in changes],
                         [(frame, note[1]) for frame, note in due])

    def test_audio_and_midi_keep_their_sample_at_each_period(self):
        self.start_server(period=256)
        source = self.pass_through()
        for period, delay in ((256, 0), (128, 0), (32, 64), (64, 0), (1024, 0)):
            with self.subTest(period=period):
                self.run_tool("jack_bufsize", period)
                self.assert_delay(source, delay)
        self.assertEqual(self.lines("no device"), 0)

    def test_a_margin_delays_audio_and_midi_alike(self):
        self.start_server(period=1024)
        self.assert_delay(self.pass_through("--latency", 500), 24 * 1024)

    def test_has_the_ports_that_are_asked_for(self):
        self.start_server()
        self.play(self.patch(CLOCK), "--channels", 8, "--input-channels", 1, "--midi-ports", 2)
        self.assertEqual(self.run_tool("jack_lsp", "Cordage").stdout.replace("Cordage:", "").split(),
                         ["in_1", *(f"out_{number}" for number in range(1, 9)),
                          "midi_in_1", "midi_in_2", "midi_out_1", "midi_out_2"])
        self.assertEqual(self.connections("Cordage:out_4"), ["system:playback_4\n"])
        self.assertEqual(self.connections("Cordage:in_1"), ["system:capture_1\n"])
        self.assertEqual(self.lines("only 4 of the 8 outputs"), 1)

    def test_a_client_with_brackets_is_listed_and_can_be_chosen(self):
        self.start_server()
        with Client(self.name, "Card [x] (rev 2)") as card:
            card.port("playback_FL", AUDIO, INPUT)
            self.assertIn("JACK Audio Connection Kit: Card [x] (rev 2)  (1 ", self.cordage("devices").stdout)
            self.play(self.patch(CLOCK), "--driver", "jack", "--device", "[x] (rev")
            self.assertEqual(self.connections("Cordage:out_1"), ["Card [x] (rev 2):playback_FL\n"])
            self.assertNotIn("Cordage", self.cordage("devices").stdout)

    def test_a_server_that_recovers_from_a_hang_still_has_the_connections(self):
        server = self.start_server()
        self.play(self.patch("sig~ 0.25 | dac~ 1", CLOCK), "--no-connect")
        self.assertEqual(self.connections("Cordage:out_1"), [])
        self.run_tool("jack_connect", "Cordage:out_1", "system:playback_3")
        server.send_signal(signal.SIGSTOP)
        self.await_lines("no device", 1)
        server.send_signal(signal.SIGCONT)
        self.await_lines("playing on", 2)
        self.assertEqual(self.connections("Cordage:out_1"), ["system:playback_3\n"])
        self.assertTrue((self.capture(1) == 0.25).all())

    def test_the_driver_can_be_chosen(self):
        patch = self.patch(CLOCK)
        self.assertIn("no JACK server is running",
                      self.cordage("play", patch, "--driver", "jack", "--duration", 0.1).stderr)
        self.assertIn("--driver takes", self.cordage("play", patch, "--driver", "oss", status=2).stderr)
        self.start_server()
        self.assertEqual(self.cordage("play", patch, "--driver", "none", "--duration", 0.1).stderr, "")


if __name__ == "__main__":
    unittest.main()
