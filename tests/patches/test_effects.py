"""Each effect in abstractions/ does what its description claims."""

import json
import unittest

import numpy as np

from studio import (RATE, ROOT, StudioTest, amplitude_at, between, cents, decibels, envelope, impulse, noise,
                    peak_frequency, rms, sine, spectrum)

STEREO = ["delay~", "chorus~", "flanger~", "phaser~", "reverb~", "compressor~", "limiter~", "equaliser~",
          "distortion~", "pitchshift~", "strip~"]
EFFECTS = [*STEREO, "echo~", "vocoder~"]


def about(name):
    return json.loads((ROOT / "abstractions" / f"{name}.json").read_text())["about"]


def after(seconds, samples):
    return np.concatenate([np.zeros(round(seconds * RATE)), samples])


def gain_at(response, hertz):
    """In decibels, from an impulse response."""
    return decibels(abs(np.sum(response * np.exp(-2j * np.pi * hertz * np.arange(len(response)) / RATE))))


def band(samples, low, high):
    frequencies = np.fft.rfftfreq(2 * len(samples), 1 / RATE)
    edges = (1 + (low / np.maximum(frequencies, 1)) ** 24) * (1 + (frequencies / high) ** 24)
    return np.fft.irfft(np.fft.rfft(samples, 2 * len(samples)) / edges)[:len(samples)]


def decay_time(response):
    """Seconds to fall by 60 dB, from the slope of Schroeder's integral between -10 and -40 dB."""
    left = decibels(np.sqrt(np.cumsum(response[::-1] ** 2)[::-1] / np.sum(response ** 2)))
    fitted = np.flatnonzero((left < -10) & (left > -40))
    return -60 / np.polyfit(fitted / RATE, left[fitted], 1)[0]


def wiring(box, name="fx", inputs=(1, 2)):
    """An effect that hears two channels of adc~, and takes messages under its name."""
    second = "" if box.startswith("echo~") else f"adc~ {inputs[1]} | 1:{name}"
    return f"adc~ {inputs[0]} | {name} = {box} \n {second} \n r {name} | {name} \n"


class EffectTest(StudioTest):
    def through(self, box, sound, *settings, later=(), more=""):
        """One channel of sound goes to both inlets. `later` has pairs of a time in ms and a message."""
        channels = np.atleast_2d(sound)
        outputs = "fx | dac~ 1 \n" + ("" if box.startswith("vocoder~") else "fx:1 | dac~ 2 \n")
        send = [*(f"fx {setting}" for setting in settings), *(f"{time} fx {message}" for time, message in later)]
        take = self.play(wiring(box) + outputs + more, channels.shape[1] / RATE, send,
                         channels if len(channels) > 1 else [sound, sound])
        self.assertEqual(take.printed, [])
        return take

    def near(self, actual, expected, tolerance):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


class Conventions(EffectTest):
    def test_a_stereo_cord_is_as_two_mono_ones(self):
        sound = [noise(0.5), sine(330, 0.5, 0.3)]
        for name in [*STEREO, "output~ 90"]:
            with self.subTest(name):
                outputs = "fx | dac~ 1 \n fx:1 | dac~ 2" if name in STEREO else ""
                two = self.play(wiring(name) + outputs, 0.5, sound=sound)
                one = self.play(f"adc~ -m 2 | fx = {name} \n" + outputs, 0.5, sound=sound)
                self.assertGreater(rms(one.right), 0.02)
                self.near(one[:2], two[:2], 0)

    def test_the_echoes_of_a_stereo_cord_cross_over(self):
        take = self.play("adc~ -m 2 | fx = echo~ 100 0.5 | dac~ 1 \n fx:1 | dac~ 2",
                         sound=[impulse(1, 0.5) * 0, impulse(1, 0.5)])
        # The area under an impulse is kept by the low-pass filter.
        areas = [[between(side, time - 0.05, time + 0.05).sum() for time in (0.5, 0.6, 0.7)] for side in take[:2]]
        self.near(areas, [[0, 0, 0.25], [1, 0.5, 0]], 1e-3)

    def test_either_side_of_a_stereo_key_ducks_both_sides(self):
        def ducked(key):
            patch = f"adc~ -m 2 | fx = compressor~ | dac~ 1 \n fx:1 | dac~ 2 \n r fx | fx \n {key} | 2:fx"
            return self.play(patch, 0.5, ["fx sidechain 1"], [noise(0.5), sine(330, 0.5, 0.1)])[:2]
        self.near(ducked("sig~ 0 1"), ducked("sig~ 1"), 0)
        self.assertLess(rms(ducked("sig~ 0 1")[0]), rms(ducked("sig~ 0")[0]) / 2)

    def test_two_copies_do_not_disturb_each_other(self):
        sounds = [noise(0.5), noise(0.5)[::-1], sine(330, 0.5), sine(90, 0.5)]
        for name in EFFECTS:
            with self.subTest(name):
                alone = wiring(name) + "fx | dac~ 1 \n"
                # The vocoder's hiss differs between copies, as it should.
                quiet = ["fx noise 0"] if name == "vocoder~" else []
                turns = [f"100 other {message['example']}" for message in about(name)["inlets"][0]["messages"]]
                options = ["--channels", 4]
                one = self.play(alone, 0.5, quiet, sounds, options)
                two = self.play(wiring(name, "other", (3, 4)) + "other | dac~ 2 \n" + alone, 0.5, quiet + turns,
                                sounds, options)
                self.assertGreater(min(rms(one.left), rms(two.right)), 0.001)
                self.near(two.left, one.left, 1e-6)
                self.assertEqual(two.printed, [])

    def test_every_message_changes_the_sound_without_a_click(self):
        """A step in a low tone spreads far up the spectrum, where a glide leaves next to nothing."""
        tone = np.minimum(np.arange(RATE) / 4800, 1) * np.array([sine(220, 1, 0.2), sine(277, 1, 0.2)])
        # These bring out parameters that would otherwise have nothing to act on.
        ready = {"equaliser~": ["low 5", "mid 5", "presence 5", "high 5"], "limiter~": ["ceiling -18"],
                 "delay~": ["time 100"], "echo~": ["time 100"], "distortion~": ["drive 3"],
                 "compressor~": ["threshold -16"], "vocoder~": ["noise 0"]}
        tested_apart = {("strip~", "send"), ("vocoder~", "noise"), ("limiter~", "release")}
        for name in EFFECTS:
            plain = self.through(name, tone, *ready.get(name, []))
            for message in about(name)["inlets"][0]["messages"]:
                if (name, message["usage"].split()[0]) in tested_apart:
                    continue
                with self.subTest(name, message=message["example"]):
                    take = self.through(name, tone, *ready.get(name, []), later=[(501, message["example"])])
                    self.assertGreater(rms(np.subtract(take[:2], plain[:2])), 1e-6)
                    if name != "distortion~" or message["usage"].startswith(("mix", "level", "tone", "bypass")):
                        self.assertLess(np.abs(between(band(take.left, 6000, 24000), 0.45, 0.9)).max(), 0.002)

    def test_arguments_set_the_parameters_that_they_name(self):
        sound = [noise(0.5), noise(0.5)[::-1]]
        for name in EFFECTS:
            with self.subTest(name):
                examples = dict(message["example"].split() for message in about(name)["inlets"][0]["messages"])
                names = [argument["name"] for argument in about(name)["arguments"]]
                typed = self.through(" ".join([name, *(examples[each] for each in names)]), sound)
                sent = self.through(name, sound, *(f"{each} {examples[each]}" for each in names))
                self.near(typed.left, sent.left, 1e-6)
                self.assertGreater(rms(typed.left - self.through(name, sound).left), 1e-4)

    def test_bypass_leaves_the_sound_untouched(self):
        sound = [noise(0.3), noise(0.3)[::-1]]
        for name in sorted(set(STEREO) - {"limiter~", "strip~"}):
            with self.subTest(name):
                take = self.through(f"{name} {about(name)['example']}", sound, "bypass 1")
                self.near(np.array(take[:2])[:, 4800:], np.array(sound)[:, 4800:], 1e-6)

    def test_values_out_of_range_are_held_to_it(self):
        for name in EFFECTS:
            names = [message["usage"].split()[0] for message in about(name)["inlets"][0]["messages"]]
            for value in (-1e9, 1e9):
                with self.subTest(name, value=value):
                    take = self.through(name, noise(0.5, 0.01), *(f"{each} {value}" for each in names
                                                                  if each not in ("bypass", "mute")))
                    self.assertLess(np.abs(take.left).max(), 4)

    def test_a_saved_knob_outranks_the_argument(self):
        path = self.build("sig~ 1 | fx = strip~ -6 | dac~ 1")
        patch = json.loads(path.read_text())
        patch["boxes"][1]["saved"] = ["gain -20"]
        path.write_text(json.dumps(patch))
        self.near(self.play(path, 0.1).left[-1], 0.1, 1e-5)

    def test_an_unknown_message_is_named(self):
        take = self.play("r fx | reverb~", 0.01, ["fx decoy 3"])
        self.assertEqual(take.printed, ["reverb~:unknown-message: decoy 3"])


class Delays(EffectTest):
    def test_delay_is_exact_to_the_sample(self):
        take = self.through("delay~ 125 0 1", [impulse(0.5, 0.1), impulse(0.5, 0.2)])
        self.near(take.left, impulse(0.5, 0.225), 1e-3)
        self.near(take.right, impulse(0.5, 0.325), 1e-3)

    def repeats(self, samples, hertz=1000):
        return np.array([amplitude_at(between(samples, start, start + 0.05), hertz) for start in (0.1, 0.2, 0.3, 0.4)])

    def burst(self, hertz=1000):
        return np.pad(sine(hertz, 0.05, 0.1), (0, 21600))

    def test_each_repeat_falls_by_the_feedback(self):
        take = self.through("delay~ 100 0.6 1", self.burst(), "tone 20000")
        self.near(self.repeats(take.left), 0.1 * 0.6 ** np.arange(4), 2e-4)

    def test_each_repeat_is_darker(self):
        levels = self.repeats(self.through("delay~ 100 1 1", self.burst(500), "tone 500").left, 500)
        self.near(np.diff(decibels(levels)), -3, 0.3)

    def test_cross_bounces(self):
        take = self.through("delay~ 100 0.5 1", self.burst(), "tone 20000", "cross 1")
        self.near(self.repeats(take.left), [0.1, 0, 0.025, 0], 2e-4)
        self.near(self.repeats(take.right), [0, 0.05, 0, 0.0125], 2e-4)

    def test_full_feedback_does_not_run_away(self):
        self.assertLess(np.abs(self.through("delay~ 10 1 1", sine(100, 3, 0.5), "tone 20000").left).max(), 2.51)

    def test_echo_takes_messages_and_its_older_inlets(self):
        by_name = self.through("echo~", self.burst(), "time 100", "feedback 0.5", "tone 20000")
        self.near(self.repeats(by_name.left), [0.05, 0, 0.0125, 0], 2e-4)
        self.near(self.repeats(by_name.right), [0, 0.025, 0, 0.00625], 2e-4)
        by_inlet = self.through("echo~", self.burst(), "tone 20000",
                                more="loadbang | msg 100 | 1:fx \n loadbang | msg 0.5 | 2:fx")
        self.near(by_inlet.left, by_name.left, 1e-7)


class Sweeps(EffectTest):
    def test_chorus_detunes_by_its_rate_and_depth(self):
        """A delay that swings by D at rate R moves a tone at F by up to 2 pi R D F."""
        take = self.through("chorus~ 1 4 1", sine(8000, 4, 0.2))
        frequencies, amplitudes = spectrum(between(take.left, 0.5, 4))
        heard = frequencies[amplitudes > 0.2 * amplitudes.max()]
        self.near([8000 - heard.min(), heard.max() - 8000], 2 * np.pi * 0.004 * 8000, 10)

    def test_chorus_widens_a_mono_sound_and_keeps_its_level(self):
        take = self.through("chorus~ 0.6 2 1", noise(2))
        self.assertLess(abs(np.corrcoef(take.left, take.right)[0, 1]), 0.1)
        self.near(decibels(rms(take.left) / 0.1), 0, 1)

    def test_flanger_has_notches_at_odd_multiples(self):
        response = self.through("flanger~ 1 0 0 0.5", impulse(0.3, 0.1), "delay 1").left
        for hertz in (500, 1500, 2500, 9500):
            self.assertLess(gain_at(response, hertz), -60)
            self.near(gain_at(response, hertz + 500), 0, 0.01)

    def test_flanger_feeds_back_in_less_than_a_block(self):
        response = self.through("flanger~ 1 0 -0.8 1", impulse(0.3, 0.1), "delay 0.5").left
        self.near(response[4824:4900:24], 0.6 * (-0.8) ** np.arange(4), 1e-4)

    def test_flanger_sweeps_two_octaves_with_the_sides_opposed(self):
        for at, left, right in [(1, 8, 0.5), (0.5, 0.5, 8)]:
            take = self.through("flanger~ 1 1 0 1", impulse(1.1, at), "delay 2", "spread 1")
            self.near([np.argmax(side) / 48 - 1000 * at for side in take[:2]], [left, right], 0.05)

    def test_phaser_has_three_notches(self):
        """Six stages each turn the phase by twice the arctangent of the warped frequency ratio."""
        response = self.through("phaser~ 1 0 0 0.5", impulse(0.4, 0.1), "centre 1000").right
        for degrees in (15, 30, 45, 60, 75):
            hertz = np.arctan(np.tan(np.pi * 1000 / RATE) * np.tan(np.radians(degrees))) * RATE / np.pi
            if degrees % 30:
                self.assertLess(gain_at(response, hertz), -60)
            else:
                self.near(gain_at(response, hertz), 0, 0.01)

    def test_phaser_feedback_is_one_sample_long(self):
        response = self.through("phaser~ 1 0 0.7 1", impulse(0.5, 0.1), "centre 1000").left
        for hertz in (100, 550, 1000, 1600, 8000):
            stages = np.exp(-12j * np.arctan(np.tan(np.pi * hertz / RATE) / np.tan(np.pi * 1000 / RATE)))
            loop = 1 - 0.7 * stages * np.exp(-2j * np.pi * hertz / RATE)
            self.near(gain_at(response, hertz), decibels(np.sqrt(1 - 0.49) / abs(loop)), 0.02)

    def test_phaser_sweeps_at_its_rate(self):
        levels = envelope(self.through("phaser~ 2 0.25 0 0.5", sine(1000, 2), "centre 1000").left, 0.005)
        for crossing in np.arange(0.125, 2, 0.25):
            nearby = round(crossing * 200) - 20
            self.near((nearby + np.argmin(levels[nearby:nearby + 40]) + 0.5) / 200, crossing, 0.006)


class Reverb(EffectTest):
    def test_decay_is_the_time_to_fall_60_db(self):
        for decay, size in [(400, 0), (1000, 0.6), (2500, 0.2), (2500, 1), (8000, 0.6)]:
            with self.subTest(decay=decay, size=size):
                take = self.through(f"reverb~ {decay} 1", impulse(0.4 + decay / 1000, 0.1), f"size {size}")
                self.near(1000 * decay_time(band(take.left, 200, 1200)) / decay, 1, 0.05)

    def test_the_damping_frequency_dies_twice_as_fast(self):
        take = self.through("reverb~ 3000 1", impulse(2.5, 0.1), "damping 3000")
        self.near(decay_time(band(take.left, 2850, 3150)), 1.5, 0.15)

    def test_the_tail_is_dense_and_wide(self):
        take = self.through("reverb~ 2000 1", impulse(1, 0.1), "damping 20000")
        self.assertLess(abs(np.corrcoef(take.left, take.right)[0, 1]), 0.15)
        # Gaussian noise has a kurtosis of 3, and separate echoes have far more.
        for start in np.arange(0.2, 0.6, 0.02):
            part = between(take.left, start, start + 0.02)
            self.assertLess(np.mean(part ** 4) / rms(part) ** 4, 4.5)

    def test_the_tail_is_as_loud_as_the_sound(self):
        sound = band(noise(4), 200, 2000)
        for decay in (500, 5000):
            self.near(decibels(rms(between(self.through(f"reverb~ {decay} 1", sound).left, 2, 4)) / rms(sound)), 0, 1.5)

    def test_predelay_moves_the_onset(self):
        onsets = [np.argmax(np.abs(self.through("reverb~ 1000 1", impulse(0.5, 0.1), f"predelay {time}").left) > 1e-3)
                  for time in (10, 110)]
        self.near(onsets[1] - onsets[0], 4800, 1)


class Dynamics(EffectTest):
    def test_compressor_follows_its_curve(self):
        for level, settings, expected in [(-30, [], -30), (-8, [], -17), (0, [], -15), (0, ["ratio 10"], -18),
                                          (-8, ["makeup 6"], -11), (-20, ["knee 16"], -20 - 0.75 * 16 / 8)]:
            with self.subTest(level=level, settings=settings):
                take = self.through("compressor~ -20 4 5 200", sine(1000, 0.5, 10 ** (level / 20)), "knee 0", *settings)
                self.near(decibels(amplitude_at(between(take.left, 0.3, 0.5), 1000)), expected, 0.1)

    def test_attack_and_release_are_time_constants(self):
        steps = np.repeat([0.01, 1, 0.01], RATE // 2)
        for box, at, share in [("compressor~ -20 4 20 100", 0.52, 1 - 1 / np.e),
                               ("compressor~ -20 4 0.1 100", 1.1, 1 / np.e)]:
            cut = -decibels(self.through(box, steps).left / steps)
            self.near(cut[round(at * RATE)], 15 * share, 0.05)

    def test_the_louder_side_turns_both_down(self):
        take = self.through("compressor~ -20 4", [np.full(RATE // 2, 0.01), np.ones(RATE // 2)])
        self.near(decibels(take.left[-1] / 0.01), -15, 0.01)

    def test_the_side_chain_ducks(self):
        take = self.through("compressor~ -20 2", np.full(RATE // 2, 0.01), "sidechain 1", more="sig~ 1 | 2:fx")
        self.near(decibels(take.left[-1] / 0.01), -10, 0.01)

    def test_no_sample_passes_the_ceiling(self):
        spikes = np.random.default_rng(2).standard_cauchy(RATE) * 0.05
        for sound in (noise(1, 3), spikes, 50 * impulse(1, 0.5), after(0.5, sine(30, 0.5, 8))):
            for ceiling, release in [(-1, 120), (-18, 10)]:
                take = self.through(f"limiter~ {ceiling} {release}", [sound, sound[::-1]])
                peak = decibels(np.abs(take[:2]).max())
                self.assertLessEqual(peak, ceiling)
                self.assertGreater(peak, ceiling - 0.5)

    def test_peaks_between_samples_keep_to_the_ceiling(self):
        straddling = 2 * np.sin(np.pi / 2 * np.arange(RATE) + np.pi / 4)
        for sound in (straddling, band(noise(1, 2), 20, 15000)):
            limited = self.through("limiter~ -1", sound * np.hanning(RATE)).left
            self.assertLess(decibels(np.abs(16 * np.fft.irfft(np.fft.rfft(limited), 16 * RATE)).max()), -0.8)

    def test_the_limiter_only_delays_a_quiet_sound(self):
        self.near(self.through("limiter~", noise(0.5)).left[130:], noise(0.5)[:-130], 1e-6)

    def test_the_limiter_releases_in_its_time(self):
        steps = np.repeat([2, 0.1], RATE // 2)
        for release in (50, 200):
            cut = -decibels(self.through(f"limiter~ 0 {release}", steps).left / 0.1)
            self.near(cut[round(0.7 * RATE)] / cut[round(0.6 * RATE)], np.exp(-100 / release), 0.002)

    def test_the_limiter_does_not_clip(self):
        held = between(self.through("limiter~ -6", sine(200, 1, 0.5), "gain 20").left, 0.5, 1)
        self.near(decibels(amplitude_at(held, 200)), -6, 0.05)
        self.assertLess(decibels(amplitude_at(held, 600)), -70)


class Equaliser(EffectTest):
    def response(self, *settings):
        return self.through("equaliser~", impulse(0.6, 0.1), *settings).left

    def test_it_is_flat_at_rest(self):
        self.near(self.response(), impulse(0.6, 0.1), 1e-6)

    def test_shelves(self):
        for gain in (12, -9):
            low, high = self.response(f"low {gain}", "lowfreq 300"), self.response(f"high {gain}", "highfreq 4000")
            self.near([gain_at(low, hertz) for hertz in (20, 300, 8000)], [gain, gain / 2, 0], 0.02)
            self.near([gain_at(high, hertz) for hertz in (100, 4000, 23000)], [0, gain / 2, gain], 0.02)

    def test_peaks_have_half_their_gain_a_bandwidth_apart(self):
        for name, prefix, gain in [("mid", "mid", 15), ("presence", "pres", -12)]:
            response = self.response(f"{name} {gain}", f"{prefix}freq 2000", f"{prefix}q 4")
            ratios = np.hypot(1, 1 / 8) + np.array([-1, 1]) / 8
            edges = np.arctan(np.tan(np.pi * 2000 / RATE) * ratios) * RATE / np.pi
            self.near([gain_at(response, hertz) for hertz in (50, 2000, *edges)], [0, gain, gain / 2, gain / 2], 0.02)


class Distortion(EffectTest):
    def steady(self, drive, hertz, *settings):
        return between(self.through(f"distortion~ {drive} 20000", sine(hertz, 0.6, 0.25), *settings).left, 0.3, 0.6)

    def test_harmonics_are_those_of_the_curve(self):
        swing = 2.5 * np.sin(2 * np.pi * np.arange(4096) / 4096)
        for shape, curve in enumerate([np.tanh, lambda x: np.clip(x, -1, 1), np.sin]):
            for bias in (0, 0.5):
                with self.subTest(shape=shape, bias=bias):
                    sound = self.steady(20, 200, f"shape {shape}", f"bias {bias}")
                    expected = np.abs(np.fft.rfft(curve(swing + bias)))[1:8] / 2048 * 0.25 / np.tanh(2.5)
                    self.near([amplitude_at(sound, 200 * harmonic) for harmonic in range(1, 8)], expected, 5e-4)
                    self.near(np.mean(sound), 0, 1e-4)

    def test_it_hardly_aliases(self):
        frequencies, amplitudes = spectrum(self.steady(30, 1730))
        others = (np.abs((frequencies + 865) % 1730 - 865) > 30) & (frequencies < 16000)
        self.assertLess(decibels(amplitudes[others].max() / amplitudes.max()), -70)

    def test_dry_and_wet_stay_in_phase(self):
        response = self.through("distortion~ 0 20000 0.5", 0.01 * impulse(0.5, 0.1)).left * 100
        self.near([gain_at(response, hertz) for hertz in (100, 1000, 4000, 8000)], 0, 1)


class Vocoder(EffectTest):
    def speak(self, voice, *settings):
        carrier = sum(sine(100 * harmonic, 1, 0.2 / harmonic) for harmonic in range(1, 100))
        return self.through("vocoder~", [voice, carrier], "noise 0", *settings).left

    def test_the_voice_picks_the_harmonics_of_the_carrier(self):
        for hertz, shift, expected in [(715, 0, 700), (2230, 0, 2230), (715, 12, 1400)]:
            sound = between(self.speak(sine(hertz, 1, 0.2), f"shift {shift}"), 0.5, 1)
            strongest = peak_frequency(sound)
            self.near(strongest, round(strongest, -2), 0.5)
            self.near(cents(strongest, expected), 0, 200)
            self.assertLess(rms(band(sound, 20, expected / 2)), 0.03 * rms(sound))

    def test_the_level_follows_the_voice(self):
        voice = band(noise(1), 200, 5000)
        loud, soft = rms(self.speak(voice)), rms(self.speak(voice / 10))
        self.near(decibels(loud / soft), 20, 0.1)
        self.near(decibels(loud / rms(voice)), 0, 3)

    def test_release_is_the_time_constant_of_power(self):
        levels = decibels(envelope(self.speak(np.pad(sine(715, 0.4, 0.2), (0, 28800)), "release 100"), 0.1))
        self.near(np.diff(levels[5:]), -10 / np.log(10), 0.1)

    def test_noise_carries_consonants_over_a_dull_carrier(self):
        sounds = [band(noise(1), 5000, 9000), sine(200, 1, 0.2)]
        without, hissing = (rms(self.through("vocoder~", sounds, f"noise {amount}").left[9600:]) for amount in (0, 0.5))
        self.assertGreater(hissing, 30 * without)


class PitchShift(EffectTest):
    def test_the_shift_is_true_to_a_cent(self):
        for shift in (-24, -12, -0.25, 0, 3, 7, 12, 24):
            with self.subTest(shift):
                sound = between(self.through(f"pitchshift~ {shift}", sine(440, 1, 0.3)).left, 0.3, 1)
                self.near(cents(peak_frequency(sound), 440), 100 * shift, 1)
                self.near(decibels(amplitude_at(sound, 440 * 2 ** (shift / 12)) / 0.3), 0, 0.5)

    def test_a_chord_keeps_its_notes_and_their_places(self):
        take = self.through("pitchshift~ 5", [sine(300, 1, 0.2) + sine(500, 1, 0.2), sine(500, 1, 0.1)])
        levels = [amplitude_at(between(side, 0.3, 1), hertz * 2 ** (5 / 12))
                  for side in take[:2] for hertz in (300, 500)]
        self.near(levels, [0.2, 0.2, 0, 0.1], 0.01)

    def test_the_latency(self):
        for shift, expected in [(0, 43), (12, 64)]:
            power = self.through(f"pitchshift~ {shift}", after(0.1, np.pad(noise(0.2), (0, 9600)))).left ** 2
            self.near(np.average(np.arange(len(power)) / 48, weights=power) - 200, expected, 6)


class Strip(EffectTest):
    def gains(self, box, *settings, sound=(1, 1)):
        take = self.through(box, np.outer(sound, np.ones(4800)), *settings)
        return [take.left[-1], take.right[-1]]

    def test_the_pan_law_keeps_the_power(self):
        for pan in (-1, -0.5, 0, 0.3, 1):
            angle = (pan + 1) * np.pi / 4
            self.near(self.gains(f"strip~ 0 {pan}"), np.sqrt(2) * np.array([np.cos(angle), np.sin(angle)]), 1e-5)

    def test_gain_mute_and_width(self):
        self.near(self.gains("strip~ -20"), 0.1, 1e-5)
        self.near(self.gains("strip~ -60"), 0, 0)
        self.near(self.gains("strip~", "mute 1"), 0, 0)
        self.near(self.gains("strip~", "width 0", sound=(1, 0)), [0.5, 0.5], 1e-5)
        self.near(self.gains("strip~", "width 2", sound=(1, 0)), [1.5, -0.5], 1e-5)

    def test_the_send_comes_after_the_fader(self):
        take = self.play(wiring("strip~ -20") + "fx:2 | dac~ 1 \n fx:3 | dac~ 2", 0.2, ["100 fx send -20"],
                         np.outer([1, 0.5], np.ones(9600)))
        self.near([take.left[4000], take.left[-1], take.right[-1]], [0, 0.01, 0.005], 1e-6)


if __name__ == "__main__":
    unittest.main()
