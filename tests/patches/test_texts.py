"""Examples of folders 12 to 16, held to the theory that they teach."""

import csv
import unittest

import numpy as np

from studio import (RATE, ROOT, StudioTest, amplitude_at, between, cents, decibels, envelope, mtof, peak_frequency,
                    spectrum)


def decay_time(samples):
    """The seconds for a fall of 60 dB, from a straight line through the levels."""
    levels = decibels(envelope(samples, 0.02))
    return -60 / np.polyfit(0.02 * np.arange(len(levels)), levels, 1)[0]


class DigitalSound(StudioTest):
    def test_a_rising_scale_folds_at_half_the_sample_rate(self):
        for rate in (3000, 6000):
            sound = self.play("patches/12-digital-sound/01-aliasing.json", 3.2, [f"aliasing-rate {rate}"]).left
            for step in (0, 5, 9, 11, 15, 20):
                played = 125 * (2 + step)
                heard = peak_frequency(between(sound, 0.15 * step + 0.04, 0.15 * step + 0.14))
                self.assertAlmostEqual(heard, min(played, rate - played), delta=1)

    def test_table_error_falls_with_length_by_the_order_of_interpolation(self):
        # Holding and joining points filter by sinc and by its square, so the first image is 1 / (N - 1) to that power.
        for method, power in ((0, 1), (1, 2)):
            for choice, points in ((1, 16), (3, 64)):
                take = self.play("patches/12-digital-sound/05-table-length.json", 0.7,
                                 [f"table-method {method}", f"table-length {choice}"])
                note = between(take.left, 0.1, 0.7)
                image = amplitude_at(note, 220 * (points - 1)) / amplitude_at(note, 220)
                self.assertAlmostEqual(decibels(image), -power * decibels(points - 1), delta=0.2)


class FilterDesign(StudioTest):
    def test_a_pole_rings_at_its_angle_for_the_time_of_its_radius(self):
        for milliseconds in (300, 1500):
            take = self.play("patches/13-filter-design/02-a-ringing-pole.json", 0.5, [f"pole-decay {milliseconds}"])
            note = between(take.left, 0.26, 0.44)
            self.assertAlmostEqual(cents(peak_frequency(note), mtof(76)), 0, delta=1)
            self.assertAlmostEqual(1000 * decay_time(note) / milliseconds, 1, delta=0.03)

    def test_butterworth_and_chebyshev_differ_as_their_formulas_do(self):
        example = "patches/13-filter-design/03-butterworth-and-chebyshev.json"
        (hertz, flat), (_, steep) = (spectrum(self.play(example, 3, [f"filters-chebyshev {which}"]).left)
                                     for which in (0, 1))
        x = np.tan(np.pi * hertz / RATE) / np.tan(np.pi * 1200 / RATE)
        power_ratio = (1 + x ** 8) / (1 + (10 ** 0.3 - 1) * (8 * x ** 4 - 8 * x ** 2 + 1) ** 2)
        for centre in (220, 440, 770, 1100, 1500, 2400, 4000):
            band = abs(hertz - centre) < 30
            measured, expected = np.sum(steep[band] ** 2), np.sum(flat[band] ** 2 * power_ratio[band])
            self.assertAlmostEqual(10 * np.log10(measured / expected), 0, delta=0.2)


class FilterPrograms(StudioTest):
    def test_a_string_sounds_at_its_delay_and_a_half(self):
        note = between(self.play("patches/14-ifl/01-plucked-string.json", 0.2).left, 0.03, 0.19)
        for harmonic in (2, 3, 5):
            expected = harmonic * RATE / (RATE // 110 + 0.5)
            self.assertAlmostEqual(cents(peak_frequency(note, expected - 50, expected + 50), expected), 0, delta=0.5)

    def test_the_hall_fades_in_its_decay_time(self):
        for milliseconds in (1200, 2500):
            take = self.play("patches/14-ifl/04-reverberator.json", 3,
                             [f"hall-decay {milliseconds}", "500 hall-play 0"])
            self.assertAlmostEqual(1000 * decay_time(between(take.left, 0.8, 2.4)) / milliseconds, 1, delta=0.1)


class ScoresAndData(StudioTest):
    def test_each_week_plays_the_pitch_of_its_daylight(self):
        folder = ROOT / "patches/15-scores-and-data"
        weeks = list(csv.DictReader((folder / "parts/daylight.csv").read_text().splitlines()[1:]))
        take = self.play(folder / "02-a-table-of-data.json", 5.4)
        scale = np.array([pitch for pitch in range(128) if pitch % 12 in (0, 2, 4, 7, 9)])
        for town, sound in (("Helsinki", take.left), ("Hobart", take.right)):
            for week in range(0, 27, 2):
                pitch = scale[np.argmin(abs(scale - np.interp(float(weeks[week][town]), (5, 19), (48, 88))))]
                heard = peak_frequency(between(sound, 0.2 * week + 0.08, 0.2 * week + 0.19))
                self.assertAlmostEqual(cents(heard, mtof(pitch)), 0, delta=5)

    def test_three_generations_add_the_motif_to_itself_three_times(self):
        sound, step = self.play("patches/15-scores-and-data/03-l-system.json", 5.3).left, 60 / 92 / 4
        motif = (0, 7, 5, 2)
        for index in range(32):
            pitch = 55 + motif[index // 16] + motif[index // 4 % 4] + motif[index % 4]
            note = between(sound, (index + 0.4) * step, (index + 1) * step)
            self.assertAlmostEqual(cents(peak_frequency(note, high=1.9 * mtof(pitch)), mtof(pitch)), 0, delta=20)


class Space(StudioTest):
    def test_the_motor_is_sharp_as_it_comes_and_flat_as_it_goes(self):
        take = self.play("patches/16-space/01-a-passing-source.json", 5)
        for moment in (0.8, 4.4):
            # The van left x = -50 at 20 m/s, on a road 6 m away. What is heard now set out a little earlier.
            times = np.linspace(0, 5, 5001)
            x = np.interp(moment, times + np.hypot(20 * times - 50, 6) / 343, 20 * times - 50)
            expected = 110 * 343 / (343 + 20 * x / np.hypot(x, 6))
            near, far = (between(side, moment - 0.25, moment + 0.25)
                         for side in ((take.left, take.right) if x < 0 else (take.right, take.left)))
            self.assertAlmostEqual(cents(peak_frequency(near, 80, 150), expected), 0, delta=2)
            self.assertGreater(amplitude_at(near, expected), 3 * amplitude_at(far, expected))


if __name__ == "__main__":
    unittest.main()
