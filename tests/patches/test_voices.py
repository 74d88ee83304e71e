"""The envelopes, voices and drums do what they claim, and no copy of one disturbs another."""

import unittest

import numpy as np

from studio import (RATE, StudioTest, amplitude_at, between, cents, decibels, envelope, mtof, peak_frequency, rms, sine,
                    spectrum, write_wave)


def at(samples, milliseconds):
    return samples[round(milliseconds * RATE / 1000)]


def bessel(order, index):
    angles = np.linspace(0, 2 * np.pi, 1024, endpoint=False)
    return np.mean(np.cos(order * angles - index * np.sin(angles)))


def centroid(samples):
    frequencies, amplitudes = spectrum(samples)
    return np.average(frequencies, weights=amplitudes ** 2)


def largest_step(samples):
    return np.abs(np.diff(samples)).max()


class VoiceTest(StudioTest):
    def hear(self, box, *messages, seconds=1, beside=""):
        """The first outlet of a box. Each message is its time in milliseconds, and its text."""
        sends = [message.replace(" ", " in ", 1) for message in messages]
        return self.play(f"r in | box = {box} | dac~ 1\n{beside}", seconds, sends).left

    def assertPitch(self, samples, pitch, within=1):
        self.assertLess(abs(cents(peak_frequency(samples), mtof(pitch))), within)


class Envelopes(VoiceTest):
    def test_glide_starts_at_its_value_and_slides_in_its_time(self):
        signal = self.hear("glide~ 3 200", "100 5", "400 time 100", "500 1")
        np.testing.assert_allclose([at(signal, time) for time in (0, 99, 200, 310, 550, 610)], [3, 3, 4, 5, 3, 1],
                                   atol=0.06)

    def test_glide_jumps_to_a_number_that_comes_at_loading(self):
        self.assertEqual(self.hear("glide~ 3", "0 7")[0], 7)

    def test_perc_is_30_decibels_down_halfway_and_then_ends(self):
        signal = self.hear("perc~ 600 10", "100 0.5", "200 0")
        self.assertAlmostEqual(np.argmax(signal), 110 * RATE / 1000, delta=1)
        self.assertEqual(signal.max(), 0.5)
        self.assertAlmostEqual(decibels(at(signal, 410) / 0.5), -30, delta=0.5)
        self.assertAlmostEqual(np.flatnonzero(signal)[-1], 710 * RATE / 1000, delta=2)

    def test_perc_takes_notes_and_says_when_it_is_done(self):
        take = self.play("r in | shape = perc~ | dac~ 1 \n time = timer | print \n shape:1 | 1:time", 1,
                         ["0 in decay 200, attack 20", "100 in 60 63.5", "150 in 60 0"])
        self.assertEqual(take.left.max(), 0.5)
        self.assertEqual(take.printed, ["print: 320"])

    def test_segments_pass_through_their_points(self):
        signal = self.hear("segments~ 1 100 0.2 200 0.6 100", "100 2")
        times = np.arange(len(signal)) * 1000 / RATE
        np.testing.assert_allclose(signal, np.interp(times, [100, 200, 400, 500], [0, 2, 0.4, 1.2]), atol=1e-3)

    def test_segments_wait_for_a_release_which_may_come_early(self):
        signal = self.hear("segments~ 1 100 0.5 100 0 100", "0 hold 2", "0 1", "400 0", "450 0", "600 1", "650 0")
        times = np.arange(len(signal)) * 1000 / RATE
        expected = np.interp(times, [0, 100, 200, 400, 500, 600, 650, 750], [0, 1, 0.5, 0.5, 0, 0, 0.5, 0])
        np.testing.assert_allclose(signal, expected, atol=1e-3)

    def test_segments_loop_until_stopped(self):
        signal = self.hear("segments~", "0 shape 1 30 0 70", "0 loop 1", "0 bang", "720 stop")
        np.testing.assert_allclose([at(signal, time) for time in range(30, 700, 100)], 1, atol=1e-3)
        self.assertFalse(between(signal, 0.726, 1).any())


class Subtractive(VoiceTest):
    PLAIN = "0 detune 0, sweep 0, track 0, resonance 0, sustain 1, cutoff 14000"

    def partials(self, settings, numbers):
        note = between(self.hear("subsynth~", self.PLAIN, f"0 {settings}", "0 45 127"), 0.3, 1)
        return np.array([amplitude_at(note, 110 * number) for number in numbers])

    def test_the_waves_have_the_harmonics_of_a_saw_and_a_square(self):
        for shape, expected in ((0, [1, 1 / 2, 1 / 3, 1 / 4]), (1, [1, 0, 1 / 3, 0])):
            partials = self.partials(f"shape {shape}", [1, 2, 3, 4])
            np.testing.assert_allclose(partials / partials[0], expected, atol=0.02)

    def test_the_sub_oscillator_is_an_octave_down(self):
        self.assertGreater(self.partials("sub 1", [0.5])[0], 0.1)

    def test_the_filter_has_four_poles_and_the_envelope_opens_it(self):
        numbers = np.array([1, 2, 4, 8])
        expected = -40 * np.log10(1 + (110 * numbers / 440) ** 2)
        wide = self.partials("gain 0", numbers)
        for settings in ("cutoff 440", "cutoff 110, sweep 24, filter-sustain 1"):
            np.testing.assert_allclose(decibels(self.partials(settings, numbers) / wide), expected, atol=1)

    def test_it_plays_legato_bends_and_ends(self):
        sound = self.hear("subsynth~", self.PLAIN, "0 release 100", "0 57 100", "100 64 100", "150 57 0", "500 bend -2",
                          "900 64 0", seconds=1.2)
        self.assertPitch(between(sound, 0.2, 0.5), 64)
        self.assertPitch(between(sound, 0.6, 0.9), 62)
        self.assertFalse(between(sound, 1.001, 1.2).any())

    def test_glide_is_halfway_after_half_its_time(self):
        sound = self.hear("subsynth~", self.PLAIN, "0 glide 1000", "0 81 100", "200 83 100")
        self.assertPitch(between(sound, 0.05, 0.2), 81)
        self.assertPitch(between(sound, 0.65, 0.75), 82, within=3)


class Operator(VoiceTest):
    def test_a_pair_has_the_sidebands_of_bessel(self):
        index = 3
        sound = self.play(f"""r in | modulator = operator~ 1 {decibels(index)} | carrier = operator~ 10 | dac~ 1
                              r in | carrier""", 1, ["0 in sustain 1, 57 127"]).left
        for order in range(-5, 6):
            self.assertAlmostEqual(amplitude_at(between(sound, 0.2, 1), 220 * (10 + order)),
                                   abs(bessel(order, index)), delta=0.003)

    def test_feedback_gives_the_harmonics_of_keplers_equation(self):
        sound = between(self.hear("operator~", "0 sustain 1, feedback 0.5, 33 127"), 0.2, 1)
        for number in (1, 2, 3):
            depth = 0.75 * number
            self.assertAlmostEqual(amplitude_at(sound, 55 * number), 2 * bessel(number, depth) / depth, delta=0.01)

    def test_tuning_touch_and_release(self):
        sound = self.hear("operator~ 2 -6", "0 sustain 1, release 50, detune 3, touch 0.5, bend 12, 57 63.5",
                          "800 57 0")
        self.assertAlmostEqual(amplitude_at(between(sound, 0.1, 0.8), 883), 0.75 * 10 ** (-6 / 20), delta=0.002)
        self.assertFalse(between(sound, 0.851, 1).any())

    def test_a_note_that_cuts_another_off_makes_no_click(self):
        sound = self.hear("operator~", "0 sustain 1, 45 127", "202.3 47 127", "300 45 0", "411 45 127")
        self.assertLess(largest_step(sound), 0.03)
        self.assertPitch(between(sound, 0.31, 0.41), 47)


class Sampler(VoiceTest):
    def setUp(self):
        super().setUp()
        write_wave(self.folder / "tone.wav", sine(440, 0.5, 0.5))

    def test_an_octave_up_is_twice_as_high_and_half_as_long(self):
        sound = self.hear("sampler~", "0 open tone.wav, root 69", "100 81 127")
        self.assertAlmostEqual(amplitude_at(between(sound, 0.11, 0.34), 880), 0.5, delta=0.002)
        self.assertAlmostEqual(np.flatnonzero(sound)[-1] / RATE, 0.35, delta=0.001)

    def test_it_loops_an_array_from_its_start_until_the_release(self):
        sound = self.hear("sampler~ sound 69", "0 loop 1, start 300, rate 24000, release 50", "0 69 127", "1500 69 0",
                          seconds=2, beside="table sound \n loadbang | msg read -resize tone.wav sound | soundfiler")
        self.assertPitch(between(sound, 0.8, 1.3), 57)
        self.assertLess(abs(at(sound, 699.9)), 0.05)
        self.assertGreater(envelope(between(sound, 0, 1.5)).min(), 0.25)
        self.assertLess(largest_step(sound), 0.03)
        self.assertFalse(between(sound, 1.551, 2).any())


class Drums(VoiceTest):
    NAMES = ("kick~", "snare~", "tom~", "hat~", "clap~")

    def test_each_falls_by_60_decibels_in_its_decay_time(self):
        for name in self.NAMES:
            with self.subTest(name):
                sound = self.hear(name, "0 decay 1500", "0 bang", seconds=2.3)
                fall = decibels(rms(between(sound, 0.5, 0.7)) / rms(between(sound, 1, 1.2)))
                self.assertAlmostEqual(fall, 20, delta=1)
                self.assertFalse(between(sound, 2.26, 2.3).any())

    def test_each_starts_on_time_at_a_safe_level_and_follows_velocity(self):
        for name in self.NAMES:
            with self.subTest(name):
                loud, soft = (self.hear(name, "50 0", f"100.5 {hit}") for hit in ("127", "60 40"))
                self.assertAlmostEqual(np.flatnonzero(loud)[0], 102.5 * RATE / 1000, delta=2)
                self.assertTrue(0.2 < np.abs(loud).max() < 0.7, np.abs(loud).max())
                self.assertLess(rms(soft), rms(loud) / 3)

    def test_the_tuned_ones_settle_on_their_pitch(self):
        for name, pitch, time in (("kick~", 33, 0.2), ("tom~", 47, 0.2), ("snare~", 55, 0.05)):
            with self.subTest(name):
                self.assertPitch(between(self.hear(f"{name} {pitch} 3000", "0 tone 0", "0 bang"), time, 1), pitch, 5)

    def test_tone_brightens_each(self):
        for name in self.NAMES:
            with self.subTest(name):
                dull, bright = (between(self.hear(name, f"0 tone {tone}", "40 bang"), 0, 0.1) for tone in (0, 1))
                self.assertGreater(centroid(bright), 1.1 * centroid(dull))

    def test_a_kick_that_cuts_another_off_makes_no_click(self):
        self.assertLess(largest_step(self.hear("kick~ 31 3000", "0 tone 0", "0 127", "107 127", "219 127")), 0.02)

    def test_a_clap_has_bursts_10_milliseconds_apart(self):
        levels = envelope(between(self.hear("clap~", "0 127"), 0.002, 0.032), 0.005)
        self.assertTrue((levels[0::2] > 2 * levels[1::2]).all(), levels)


class Others(VoiceTest):
    def test_mallet_has_a_gain(self):
        plain, soft = (self.hear("mallet~", f"0 gain {gain}", "0 69") for gain in (0, -20))
        self.assertPitch(plain[:4800], 69, within=5)
        np.testing.assert_allclose(soft, plain / 10, atol=1e-6)

    def test_basicsynth_follows_its_pitch_and_gate(self):
        sound = self.hear("basicsynth~", "0 pitch 57, gate 1", "700 gate 0")
        self.assertPitch(between(sound, 0.5, 0.7), 57)
        self.assertFalse(between(sound, 0.951, 1).any())

    def test_multisynth_has_as_many_voices_as_it_is_given(self):
        sound = between(self.hear("multisynth~ 2", "0 57 127 1", "10 61 127 1", "20 64 127 1"), 0.5, 1)
        self.assertEqual([amplitude_at(sound, mtof(pitch)) > 0.01 for pitch in (57, 61, 64)], [False, True, True])

    def test_output_starts_at_its_level(self):
        sound = self.play("osc~ 1000 | output~ 80").left
        self.assertAlmostEqual(amplitude_at(between(sound, 0.2, 1), 1000), 0.1, delta=1e-3)


class Copies(VoiceTest):
    """What one copy is sent, and what its neighbour is sent before and during that."""

    CASES = {"glide~": ("1", "time 500, 2"),
             "perc~": ("bang", "decay 50, bang"),
             "segments~": ("bang", "shape 2 5, loop 1, bang"),
             "subsynth~": ("57 100", "cutoff 200, shape 1, 60 100"),
             "operator~": ("57 100", "ratio 3, feedback 1, 60 100"),
             "sampler~": ("open tone.wav, 57 100", "open short.wav, root 50, 60 100"),
             "mallet~": ("57", "decay 50, brightness 1, 60"),
             "basicsynth~": ("pitch 57, gate 1", "pitch 60, gate 1"),
             "multisynth~": ("57 100 1", "stop, 60 100 1"),
             **{name: ("bang", "decay 50, tone 1, gain -9, bang") for name in Drums.NAMES}}

    def test_a_copy_in_a_clone_is_not_disturbed_by_its_neighbour(self):
        write_wave(self.folder / "tone.wav", sine(440, 0.5))
        write_wave(self.folder / "short.wav", sine(999, 0.1))
        for name, (own, other) in self.CASES.items():
            with self.subTest(name):
                first, second = ([f"{time} in {copy} {words}" for time in times for words in text.split(", ")]
                                 for copy, times, text in ((0, [20], own), (1, [0, 60], other)))
                patch = f"r in | clone -x -do {name} 2 | apart = snake~ out 2 | dac~ 1 \n apart:1 | dac~ 2"
                alone, together = self.play(patch, 0.3, first), self.play(patch, 0.3, first + second)
                self.assertGreater(min(rms(alone.left), rms(together.right)), 1e-3)
                self.assertFalse(alone.right.any())
                np.testing.assert_array_equal(together.left, alone.left)


if __name__ == "__main__":
    unittest.main()
