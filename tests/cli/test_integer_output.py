"""Saturation, dither and the report of clipping in `cordage render`."""

import unittest

import numpy as np

from program import ProgramTest, read_wave

STEP = 2.0 ** -15


class IntegerOutput(ProgramTest):
    def test_saturates_and_says_so(self):
        patch = self.patch("sig~ 2 | dac~ 1", "sig~ -1.5 | dac~ 2")
        command = ("render", patch, "-o", "out.wav", "--duration", 0.1)
        self.assertIn("clipped in 9600 samples, by up to 6.02 dB", self.cordage(*command, "--format", "int16").stderr)
        self.assertTrue((read_wave(self.folder / "out.wav")[1] == [1 - STEP, -1]).all())
        self.assertEqual(self.cordage(*command).stderr, "")
        self.assertEqual(self.cordage(*command, "--format", "int16", "--normalize").stderr, "")

    def test_dither_keeps_a_tone_below_the_last_bit(self):
        patch = self.patch(f"osc~ 1000 | *~ {0.4 * STEP} | dac~ 1")
        self.assertFalse(self.render(patch, "--format", "int16", "--no-dither").any())
        tone, silence = self.render(patch, "--format", "int16", seconds=2).T / STEP
        self.assertFalse(silence.any())
        error = tone - self.render(patch, seconds=2)[:, 0] / STEP
        # Triangular dither leaves white noise with the power of a quarter of a squared step, and no tones.
        self.assertAlmostEqual(np.mean(error ** 2), 0.25, delta=0.01)
        self.assertLess(np.abs(np.fft.rfft(error)).max() * 2 / len(error), 0.02)


if __name__ == "__main__":
    unittest.main()
