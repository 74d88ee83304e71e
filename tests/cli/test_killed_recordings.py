"""A recording whose program is killed can be read, by a reader that believes the header."""

import subprocess
import time
import unittest

import numpy as np

from program import PROGRAM, ProgramTest, read_wave


class KilledRecordingTest(ProgramTest):
    def kill_while_recording(self, name, patch, *options, least_bytes):
        file = self.folder / name
        player = subprocess.Popen([PROGRAM, "play", patch, "--no-audio", "--no-midi", *options], cwd=self.folder,
                                  env=self.environment, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline and not (file.exists() and file.stat().st_size > least_bytes):
            time.sleep(0.02)
        player.kill()
        self.assertEqual(player.wait(), -9)

    def assert_holds_the_sine(self, name):
        """Half a second of it, with the relation that each sample of a sine has to its two neighbours."""
        if not name.endswith(".wav"):
            reader = self.patch(f"loadbang | msg open {name}, start | readsf~ | dac~ 1", name="read.pd")
            samples = self.render(reader, seconds=0.5)[:, 0]
        else:
            samples = read_wave(self.folder / name)[1][:, 0]
        self.assertGreaterEqual(len(samples), 24000)
        samples = samples[12000:24000]
        self.assertAlmostEqual(np.abs(samples).max(), 1, delta=0.01)
        np.testing.assert_allclose(samples[2:] + samples[:-2], 2 * np.cos(2 * np.pi * 441 / 48000) * samples[1:-1],
                                   atol=1e-3)

    def test_the_output_recording(self):
        for name in "take.wav", "take.aiff", "take.caf", "take.flac":
            with self.subTest(name):
                self.kill_while_recording(name, self.patch("osc~ 441 | dac~ 1"), "--channels", "1", "--record", name,
                                          least_bytes=50_000 if name.endswith("flac") else 200_000)
                self.assert_holds_the_sine(name)

    def test_writesf(self):
        for name in "take.wav", "take.aiff", "take.caf", "take.snd":
            with self.subTest(name):
                patch = self.patch(f"loadbang | msg open {name}, start | writesf~", "osc~ 441", cords=["3 0 2 0"])
                self.kill_while_recording(name, patch, least_bytes=100_000)
                self.assert_holds_the_sine(name)


if __name__ == "__main__":
    unittest.main()
