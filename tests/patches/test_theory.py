"""Holds the examples in folders 02 to 11 to the theory that they teach, as Puckette's book gives it."""

import json
import unittest

import numpy as np

from studio import (RATE, ROOT, StudioTest, amplitude_at, between, cents, decibels, envelope, impulse, mtof, noise,
                    peak_frequency, rms, sine, spectrum)

HOLD = "hold 1"
INPUT = "source 4"


def bessel(order, x):
    """J of a whole order, by Bessel's integral."""
    angle = np.linspace(0, 2 * np.pi, 512, endpoint=False)
    return np.mean(np.cos(order * angle - x * np.sin(angle)))


def bell_pulse(order, index):
    """A coefficient of the two-sided Fourier series of exp(-(index sin(t / 2))^2), which is exp(-x) I(order, x)."""
    x, angle = index ** 2 / 2, np.linspace(0, 2 * np.pi, 512, endpoint=False)
    return np.mean(np.exp(x * (np.cos(angle) - 1)) * np.cos(order * angle))


def harmonics(samples, hertz, count):
    return np.array([amplitude_at(samples, number * hertz) for number in range(1, count + 1)])


def inharmonic_level(samples, hertz):
    """The power below 15 kHz that is not at a harmonic, in decibels of the power that is."""
    frequencies, amplitudes = spectrum(samples)
    is_harmonic = abs(frequencies - hertz * np.round(frequencies / hertz)) < 10
    power = amplitudes ** 2 * (frequencies < 15000)
    return 10 * np.log10(power[~is_harmonic].sum() / power[is_harmonic].sum())


def gain_at(response, hertz):
    return abs(np.sum(response * np.exp(-2j * np.pi * hertz * np.arange(len(response)) / RATE)))


class ChapterTest(StudioTest):
    folder_name = ""

    def example(self, name, *send, seconds=1.5, start=0.7, sound=None):
        """What reaches the example's output~, from `start` on. By then its controls have settled."""
        [path] = (ROOT / "patches" / self.folder_name).glob(f"??-{name}.json")
        [level] = (box["text"].split()[1] for box in json.loads(path.read_text())["boxes"] if box["id"] == "output")
        return between(self.play(path, seconds, send, sound).left, start, seconds) / 10 ** (float(level) / 20 - 5)

    def assertNear(self, actual, expected, tolerance):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


class AmplitudeAndPitchTest(ChapterTest):
    folder_name = "02-amplitude-and-pitch"

    def test_each_note_falls_by_the_step_in_decibels(self):
        levels = decibels(envelope(self.example("decibels", "step 6", seconds=2, start=0.25), 0.25))
        self.assertNear(np.diff(levels), -6, 0.1)

    def test_steps_divide_the_octave_equally(self):
        sound = self.example("pitch-and-frequency", "divisions 7", "200 hold 1", seconds=0.5, start=0.25)
        self.assertNear(cents(peak_frequency(sound), 220), 3 * 1200 / 7, 1)

    def test_faders_are_the_amplitudes_of_harmonics(self):
        faders = np.array([1, 0, 0.5, 0.2, 0.9, 0.1])
        sound = self.example("harmonics", HOLD, *(f"harmonic{n + 1} {fader}" for n, fader in enumerate(faders)))
        found = harmonics(sound, 110, 7)
        self.assertNear(found / found[0], [*faders, 0], 0.002)


class WavetablesAndSamplersTest(ChapterTest):
    folder_name = "03-wavetables-and-samplers"

    def test_the_oscillator_has_the_spectrum_of_its_table(self):
        boxes = json.loads((ROOT / "patches" / self.folder_name / "01-wavetable.json").read_text())["boxes"]
        [points] = (box["patch"]["boxes"][0]["samples"] for box in boxes if box["id"] == "wave")
        expected = abs(np.fft.rfft(points[1:257]))[1:9]
        # The echo has not begun by then.
        found = harmonics(self.example("wavetable", HOLD, seconds=0.45, start=0.2), 110, 8)
        self.assertNear(found / found[0], expected / expected[0], 0.01)

    def test_the_sampler_raises_pitch_and_shortens_time_alike(self):
        # The tune's second note is an octave up, and starts at 2 s.
        sound = self.example("sampler", seconds=3, start=0)
        first, second = between(sound, 0.005, 1.805), between(sound, 2.005, 2.905)
        self.assertGreater(np.corrcoef(first[::2], second)[0, 1], 0.98)

    def test_stretching_slows_the_phrase_and_keeps_its_pitch(self):
        # The recording holds pitch 57 for its first half second, and pitch 64 from 1 s to 1.7 s.
        sound = self.example("stretching-time", "speed 0.25", seconds=6, start=0)
        for start, pitch in ((0.6, 57), (5, 64)):
            hertz = mtof(pitch)
            self.assertNear(peak_frequency(between(sound, start, start + 0.8), 150, 1.5 * hertz), hertz, 20)


class ControlAndTimeTest(ChapterTest):
    folder_name = "04-control-and-time"

    def test_exact_times_give_a_periodic_wave_and_blocks_do_not(self):
        exact, blocked = (self.example("logical-time", HOLD, f"timing {timing}") for timing in (0, 1))
        self.assertNear(peak_frequency(exact), 110, 0.01)
        self.assertLess(inharmonic_level(exact, 110), -20)
        self.assertGreater(inharmonic_level(blocked, 110), inharmonic_level(exact, 110) + 15)

    def test_sampling_a_ramp_steps_through_its_values(self):
        sound = self.example("sample-and-hold", "rate 10", "ratio 0.3", "range 5", seconds=0.4, start=0)
        # The ramp is at 0.3 and 0.9 on the first and third ticks: degrees 1 and 4 of A minor pentatonic.
        for tick, pitch in ((1, 60), (3, 67)):
            self.assertNear(cents(peak_frequency(between(sound, tick / 10, (tick + 1) / 10)), mtof(pitch)), 0, 5)


class EnvelopesAndVoicesTest(ChapterTest):
    folder_name = "05-envelopes-and-voices"

    def test_the_bell_has_rissets_partials_and_decays(self):
        # Ratio, amplitude and duration of the partials that have no twin to beat with.
        partials = [(1.19, 2.67, 0.325), (1.7, 1.67, 0.35), (2, 1.46, 0.25), (2.74, 1.33, 0.2), (3, 1.33, 0.15),
                    (3.76, 1, 0.1), (4.07, 1.33, 0.075)]
        sound = self.example("risset-bell", seconds=2.9, start=0)
        for moment in (0.1, 0.4):
            found = [amplitude_at(between(sound, moment - 0.04, moment + 0.04), ratio * mtof(72))
                     for ratio, _, _ in partials]
            expected = [0.08 * size * (1 - (moment - 0.007) / (9 * length)) ** 4 for _, size, length in partials]
            self.assertNear(found, expected, 0.002)
        # The lowest pair is 1 Hz apart, so it cancels at half a second and adds up at a whole one.
        hum = [amplitude_at(between(sound, moment - 0.04, moment + 0.04), 0.56 * mtof(72)) for moment in (0.5, 1)]
        self.assertLess(hum[0], hum[1] / 3)

    def test_the_curves_of_a_fade(self):
        for curve, halfway in enumerate([0.5, 0.5 ** 4, 10 ** -2.5]):
            sound = self.example("curves", f"curve {curve}", seconds=0.449, start=0.409)
            self.assertNear(decibels(amplitude_at(sound, 440) / (8 / np.pi ** 2)), decibels(halfway), 0.2)

    def test_the_ramp_takes_out_the_jump(self):
        repaired, bare = (abs(np.diff(self.example("switch-and-ramp", f"repair {on}"))).max() for on in (1, 0))
        steepest_sine = 2 * np.pi * 440 / RATE
        self.assertLess(repaired, 2 * steepest_sine)
        self.assertGreater(bare, 8 * steepest_sine)


class ModulationTest(ChapterTest):
    folder_name = "06-modulation"

    def test_ring_modulation_leaves_only_the_sum_and_the_difference(self):
        sound = self.example("ring-modulation", INPUT, "carrier 300", sound=sine(1000, 1.5))
        self.assertNear([amplitude_at(sound, hertz) for hertz in (300, 700, 1000, 1300)], [0, 0.5, 0, 0.5], 0.001)

    def test_chebyshev_polynomials_give_single_harmonics(self):
        sound = self.example("chebyshev", HOLD, "second 0.2", "third 0.5", "fifth 0.3")
        self.assertNear(harmonics(sound, mtof(50), 6), [0, 0.2, 0.5, 0, 0.3, 0], 0.003)

    def test_sidebands_follow_bessel_functions(self):
        # A held note's envelope is 0.4, and scales both the index and the sound.
        for index in (1, 2.405, 4.5):
            sound = self.example("frequency-modulation", HOLD, "ratio 0.75", f"index {index / 0.4}")
            orders = range(-1, 8)
            found = [amplitude_at(sound, 220 + 165 * order) / 0.4 for order in orders]
            self.assertNear(found, [abs(bessel(order, index)) for order in orders], 0.002)


class DesignerSpectraTest(ChapterTest):
    folder_name = "07-designer-spectra"

    def test_the_pulse_trains_harmonics_follow_modified_bessel_functions(self):
        # A held note's envelope is 0.5, and scales both the index and the sound.
        found = harmonics(self.example("pulse-train", HOLD, "index 12"), 110, 16) / 0.5
        self.assertNear(found[1:], [2 * bell_pulse(number, 6) for number in range(2, 17)], 0.001)

    def test_the_formant_is_centred_between_harmonics(self):
        for centre, bandwidth in ((1000, 220), (1790, 400)):
            sound = self.example("phase-aligned-formant", HOLD, f"centre {centre}", f"bandwidth {bandwidth}")
            found, numbers = harmonics(sound, 110, 40), np.arange(1, 41)
            self.assertNear(110 * np.average(numbers, weights=found), centre, 1)
            below, fraction = divmod(centre / 110, 1)
            expected = [(1 - fraction) * bell_pulse(number - below, bandwidth / 110)
                        + fraction * bell_pulse(number - below - 1, bandwidth / 110) for number in numbers]
            self.assertNear(found, expected, 0.001)


class DelaysTest(ChapterTest):
    folder_name = "08-delays"

    def test_the_combs_peaks_and_notches(self):
        frequencies = 55 * np.arange(2, 30)
        for gain in (1, -1, 0.5):
            response = self.example("comb-filter", INPUT, HOLD, f"gain {gain}", sound=impulse(1.5, at=0.8))
            expected = abs(1 + gain * np.exp(-2j * np.pi * frequencies / 220))
            self.assertNear([gain_at(response, hertz) for hertz in frequencies], expected, 0.01)

    def test_the_string_is_in_tune(self):
        # The tune holds pitch 64 from 0.76 s to 1.14 s.
        sound = self.example("plucked-string", seconds=1.13, start=0.8)
        self.assertNear(cents(peak_frequency(sound, 300, 360), mtof(64)), 0, 15)

    def test_the_reverberation_falls_60_db_in_its_decay_time(self):
        for decay in (1, 3):
            tail = self.example("reverberation", INPUT, "blend 1", f"decay {1000 * decay}",
                                seconds=2.5, start=1.3, sound=impulse(2.5, at=1))
            levels = decibels(envelope(tail, 0.1))
            self.assertNear(-60 / np.polyfit(0.1 * np.arange(len(levels)), levels, 1)[0] / decay, 1, 0.05)

    def test_the_pitch_shifter_transposes(self):
        # Half the window is a whole number of the input's periods, so that the two delays agree in phase.
        for shift in (7, -5):
            sound = self.example("pitch-shifter", INPUT, "blend 1", f"shift {shift}", sound=sine(500, 1.5, 0.5))
            self.assertNear(cents(peak_frequency(sound), 500), 100 * shift, 1)


class FiltersTest(ChapterTest):
    folder_name = "09-filters"

    def test_the_shelf_has_its_gain_in_the_bass_and_half_of_it_at_the_corner(self):
        response = self.example("pole-and-zero", INPUT, "boost -12", "corner 500", sound=impulse(1.5, at=0.8))
        self.assertNear(decibels([gain_at(response, hertz) for hertz in (30, 500, 15000)]), [-12, -6, 0], 0.5)

    def test_the_resonator_rings_at_its_angle_and_dies_by_its_radius(self):
        # The echo has not begun by then.
        ring = self.example("resonator", INPUT, "play 0", "decay 300", seconds=0.37, start=0.17,
                            sound=impulse(0.4, at=0.15) * 20)
        self.assertNear(peak_frequency(ring), 440, 0.5)
        self.assertNear(np.diff(decibels(envelope(ring, 0.1))), -20, 0.5)

    def test_one_sideband_is_rejected(self):
        for shift in (130, -250):
            sound = self.example("single-sideband", INPUT, f"shift {shift}", sound=sine(1000, 1.5))
            self.assertNear(amplitude_at(sound, 1000 + shift), 1, 0.01)
            self.assertLess(decibels(amplitude_at(sound, 1000 - shift)), -35)


class FourierTest(ChapterTest):
    folder_name = "10-fourier"

    def test_overlapping_windows_give_the_sound_back(self):
        sound = self.example("noise-suppression", INPUT, "threshold 0", sound=sine(1000, 1.5, 0.5))
        self.assertNear(amplitude_at(sound, 1000), 0.5, 0.002)

    def test_noise_is_suppressed_and_a_tone_is_kept(self):
        # A bin of noise has an exponentially distributed power p, of which the share (1 - threshold / p)^2 is left.
        # Overlapping and adding can only lose more.
        power = np.linspace(4, 40, 3601)
        left = np.sum((1 - 4 / power) ** 2 * power * np.exp(-power)) * 0.01
        hiss = self.example("noise-suppression", INPUT, "threshold 4")
        self.assertNear(decibels(rms(hiss) / (0.05 / np.sqrt(3))), 10 * np.log10(left) - 3, 3)
        tone = self.example("noise-suppression", INPUT, "threshold 4", sound=sine(1000, 1.5, 0.1))
        self.assertNear(amplitude_at(tone, 1000), 0.1, 0.002)

    def test_the_vocoder_puts_the_chord_where_the_voice_is(self):
        bins = np.fft.rfftfreq(round(1.5 * RATE), 1 / RATE)
        for centre in (1000, 3000):
            band = np.fft.irfft(np.fft.rfft(noise(1.5, 0.3)) * (abs(bins - centre) < 200))
            frequencies, amplitudes = spectrum(self.example("vocoder", INPUT, sound=band))
            power = amplitudes ** 2
            self.assertGreater(power[abs(frequencies - centre) < 600].sum() / power.sum(), 0.95)

    def test_the_phase_vocoder_holds_an_instant_at_any_pitch(self):
        # The recording begins with pitch 57, and by 0.25 s has gone on to others.
        for shift in (0, 5):
            sound = self.example("phase-vocoder", "speed 0.3", "250 speed 0", f"pitch {shift}", seconds=2.2)
            hertz = mtof(57 + shift)
            self.assertNear(cents(peak_frequency(sound, 100, 1.5 * hertz), hertz), 0, 5)
            self.assertLess(np.ptp(decibels(envelope(sound, 0.25))), 0.5)


class ClassicalWaveformsTest(ChapterTest):
    folder_name = "11-classical-waveforms"
    numbers = np.arange(1, 13)

    def test_the_fourier_series_of_a_pulse(self):
        for width in (0.5, 0.2):
            sound = self.example("pulse-from-sawtooths", HOLD, "sway 0", f"width {width}")
            expected = 2 / np.pi * abs(np.sin(np.pi * self.numbers * width)) / self.numbers
            self.assertNear(harmonics(sound, 110, 12) / 0.8, expected, 0.002)

    def test_the_fourier_series_of_a_triangle(self):
        # The echo has not begun by then.
        for corner in (0.5, 0.1):
            sound = self.example("triangle-from-parabolas", HOLD, f"corner {corner}", seconds=0.47, start=0.25)
            expected = 2 * abs(np.sin(np.pi * self.numbers * corner)) / (np.pi * self.numbers) ** 2
            self.assertNear(harmonics(sound, 220, 12) / 0.5, expected / (corner * (1 - corner)), 0.003)

    def test_a_harmonic_folds_about_half_the_sample_rate(self):
        sound = self.example("oversampling", HOLD, "wave 0")
        for number in (30, 41, 50):
            self.assertNear(amplitude_at(sound, RATE - 880 * number) / amplitude_at(sound, 880), 1 / number, 0.001)

    def test_oversampling_and_splicing_weaken_foldover(self):
        plain = inharmonic_level(self.example("oversampling", HOLD, "wave 0"), 880)
        # The harmonics that fold are 16 times as high, and so 24 dB weaker.
        self.assertNear(inharmonic_level(self.example("oversampling", HOLD), 880), plain - 24, 2)
        self.assertLess(inharmonic_level(self.example("splicing", HOLD), 880), plain - 20)


class SourcesTest(StudioTest):
    """The two abstractions that give the examples something to play."""

    def events(self, *send, arguments="100 60 - . 64", seconds=0.45):
        """Each pitch and each gate, with its time in ms."""
        take = self.play(f"""r tune | tune = melody {arguments} | note = t f b | line = pack 0 0 | print
                             tune:1 | note
                             r hold | 1:tune
                             clock = timer | 1:line
                             note:1 | 1:clock""", seconds, ["tune 1", *send])
        return [tuple(round(float(word)) for word in line.split()[1:]) for line in take.printed]

    def test_melody_plays_notes_ties_and_rests_in_a_loop(self):
        self.assertEqual(self.events(), [(60, 0), (1, 0), (0, 170), (64, 300), (1, 300), (0, 370), (60, 400), (1, 400)])

    def test_melody_stops_and_holds(self):
        self.assertEqual(self.events("50 tune 0"), [(60, 0), (1, 0), (0, 50)])
        self.assertEqual(self.events("150 hold 1"), [(60, 0), (1, 0)])
        self.assertEqual(self.events("180 hold 1", "420 hold 0"), [(60, 0), (1, 0), (0, 170), (1, 180), (0, 420)])

    def test_melody_takes_a_new_tune_and_step(self):
        events = self.events("50 tune notes 70 72 74", "50 tune step 200", arguments="100 60", seconds=0.35)
        self.assertEqual([event for event in events if event[0] > 1], [(60, 0), (72, 100), (74, 300)])

    def test_audition_has_four_sounds_and_the_input(self):
        for source in range(4):
            sound = self.play(f"audition~ {source} | dac~ 1", 4).left
            self.assertLess(abs(sound).max(), 1)
            self.assertGreater(rms(sound), 0.05)
            if source == 0:
                self.assertLess(abs(cents(peak_frequency(between(sound, 1.1, 1.6), 250, 400), mtof(64))), 25)
        heard = self.play("audition~ 4 | dac~ 1", sound=sine(700, 1, 0.5)).left
        self.assertAlmostEqual(amplitude_at(between(heard, 0.2, 1), 700), 0.5, places=3)


if __name__ == "__main__":
    unittest.main()
