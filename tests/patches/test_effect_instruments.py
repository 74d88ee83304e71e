"""The granular cloud, the looper and the effects rack, played through their live inputs and their presets."""

import json
import unittest

import numpy as np

from studio import (RATE, ROOT, StudioTest, amplitude_at, between, cents, decibels, envelope, noise, peak_frequency,
                    rms, sine)

FOLDER = ROOT / "patches/17-instruments"
CLOUD, LOOPER, RACK = "04-granular-cloud", "05-looper", "06-effects-rack"


def read(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def padded(sound, seconds):
    return np.pad(sound, (0, round(seconds * RATE) - len(sound)))


def roughness(samples):
    """The greatest third difference: about the height of any step, and next to nothing for a low tone."""
    return np.abs(np.diff(samples, 3)).max()


class InstrumentTest(StudioTest):
    def perform(self, name, seconds, send, sound=None, tap="output"):
        """With `sound`, it hears that in place of its demo. `tap` is the box that is listened to."""
        patch = read(name)

        def add(box, text, *cords):
            patch["boxes"].append({"id": box, "text": text})
            patch["cords"] += [{"from": source, "to": target} for source, target in cords]

        add("recaller", "preset")
        add("recall", "receive presets", (["recall", 0], ["recaller", 0]))
        add("choose", "receive source", (["choose", 0], ["source", 0]))
        if tap != "output":
            patch["cords"] = [cord for cord in patch["cords"] if cord["to"][0] != "output"]
            add("ear", "dac~", ([tap, 0], ["ear", 0]), ([tap, 1], ["ear", 1]))
        if sound is not None:
            patch["boxes"] = [box for box in patch["boxes"] if box["id"] != "demo"]
            patch["cords"] = [cord for cord in patch["cords"] if cord["from"][0] != "demo"]
            send = ["source source 2", *send]
            sound = sound if np.ndim(sound) == 2 else [sound, sound]
        (self.folder / "instrument.json").write_text(json.dumps(patch))
        take = self.play(self.folder / "instrument.json", seconds, send, sound, ["--path", FOLDER])
        self.assertEqual(take.printed, [])
        return take


class Presets(InstrumentTest):
    def test_each_is_its_own_sound_at_a_safe_level(self):
        for name, seconds in [(CLOUD, 3), (LOOPER, 6), (RACK, 2)]:
            heard = []
            for preset in read(name)["presets"]:
                with self.subTest(name, preset=preset["name"]):
                    take = self.perform(name, seconds, [f"presets recall {preset['name']}"])
                    self.assertLess(np.abs(take[:2]).max(), 0.5)
                    self.assertGreater(rms(take.left), 0.01)
                    self.assertLess(abs(decibels(rms(take.left) / rms(take.right))), 3)
                    for other in heard:
                        self.assertGreater(rms(take.left - other), 0.1 * rms(other))
                    heard.append(take.left)
            with self.subTest(name, claim="it opens on its first preset"):
                self.assertLess(rms(self.perform(name, seconds, []).left - heard[0]), 1e-4)


class Cloud(InstrumentTest):
    def cloud(self, sound, *send):
        plain = [f"cloud {name} 0" for name in ("detune", "leaps", "reverse", "feedback", "spray")]
        return self.perform(CLOUD, len(sound) / RATE, [*plain, "cloud mix 1", *send], sound, "cloud")

    def test_grains_come_at_their_density_with_their_size_and_pitch(self):
        take = self.cloud(sine(440, 3, 0.2), "cloud density 4", "cloud jitter 0", "cloud size 100", "cloud pitch 7",
                          "cloud width 0")
        levels = envelope(between(take.left, 1, 3), 0.005)
        loud = levels > levels.max() / 2
        self.assertEqual(np.sum(loud[1:] & ~loud[:-1]), 8)
        self.assertAlmostEqual(np.mean(loud), 4 * 0.1 / 2, delta=0.02)
        self.assertAlmostEqual(cents(peak_frequency(between(take.left, 1, 1.1)), 440), 700, delta=1)

    def test_freeze_holds_the_sound_without_a_click(self):
        sound = np.concatenate([sine(220, 5, 0.2), sine(330, 6, 0.2)])
        held = between(self.cloud(sound, "cloud spray 500", "4500 cloud freeze 1").left, 6, 11)
        self.assertGreater(envelope(held, 0.5).min(), 0.03)
        self.assertLess(amplitude_at(held, 330), 1e-4)
        self.assertLess(roughness(held), 0.002)

    def test_scan_stretches_time(self):
        late = self.cloud(padded(sine(440, 1, 0.2), 3), "cloud scan 0.5", "cloud size 40", "cloud density 100").left
        self.assertAlmostEqual(np.flatnonzero(np.abs(late) > 0.01)[-1] / RATE, 2, delta=0.06)

    def test_too_many_grains_do_not_click(self):
        take = self.cloud(sine(110, 3, 0.2) * np.hanning(3 * RATE), "cloud density 200", "cloud size 1000",
                          "1500 cloud size 300")
        self.assertGreater(rms(take.left), 0.01)
        self.assertLess(roughness(take.left), 0.001)


class Looper(InstrumentTest):
    """The loop is the second from 0.2 to 1.2, and 15 ms later in the sound."""

    def loop(self, sound, seconds, *send):
        take = ["looper through 0", "200 looper record 1", "1200 looper record 0"]
        return self.perform(LOOPER, seconds, [*take, *send], sound, "looper")

    def test_it_repeats_each_side_exactly(self):
        take = self.loop([sine(441.3, 1.5, 0.2), sine(300.7, 1.5, 0.1)], 4)
        for side, hertz, level in [(take.left, 441.3, 0.2), (take.right, 300.7, 0.1)]:
            self.assertEqual(rms(between(side, 0, 1.2)), 0)
            self.assertAlmostEqual(amplitude_at(between(side, 1.3, 2.1), hertz), level, delta=1e-3)
            np.testing.assert_allclose(between(side, 3, 4), between(side, 2, 3), atol=1e-6)

    def test_nothing_clicks(self):
        """The tone does not fit the loop, so a plain cut would make a step."""
        gestures = ["2300 looper overdub 1", "2700 looper reverse 1", "3100 looper overdub 0", "3300 looper speed 0.7",
                    "3600 looper overdub 1", "4200 looper overdub 0", "4400 looper mute 1", "4600 looper mute 0",
                    "4700 looper reverse 0", "6000 looper record 1", "6500 looper record 0", "7500 looper clear"]
        take = self.loop(sine(110.4, 8, 0.2), 8, *gestures)
        self.assertGreater(rms(between(take.left, 6.6, 7.4)), 0.1)
        self.assertLess(roughness(take.left), 0.002)
        self.assertLess(rms(between(take.left, 7.6, 8)), 1e-9)

    def test_speed_transposes(self):
        for speed in (0.25, 0.75, 2):
            take = self.loop(sine(440, 1.5, 0.2), 2, f"looper speed {speed}")
            self.assertAlmostEqual(peak_frequency(between(take.left, 1.4, 1.7)), 440 * speed, delta=0.1)

    def test_reverse_plays_it_backward(self):
        sound = np.convolve(noise(1.5), np.hanning(40) / 10, "same")
        played = between(self.loop(sound, 4, "looper reverse 1").left, 2, 4)
        piece = between(sound, 0.5, 0.7)[::-1]
        matches = np.fft.irfft(np.fft.rfft(played) * np.fft.rfft(piece, len(played)).conj())
        self.assertAlmostEqual(matches.max() / np.sum(piece ** 2), 1, delta=0.02)

    def test_an_overdub_comes_back_as_it_was_played_at_any_speed(self):
        sound = np.concatenate([sine(200, 1.5, 0.2), sine(730, 4, 0.1)])
        for speed, reverse in [(1, 0), (2, 0), (0.5, 1), (1.6, 1)]:
            with self.subTest(speed=speed, reverse=reverse):
                lap = 1 / speed
                take = self.loop(sound, 2 + 2 * lap, f"looper speed {speed}", f"looper reverse {reverse}",
                                 "looper keep 0.5", "2000 looper overdub 1", f"{2000 + 1000 * lap} looper overdub 0")
                part = between(take.left, 2.03 + lap, 2.13 + lap)
                self.assertAlmostEqual(amplitude_at(part, 730), 0.1, delta=0.003)
                self.assertAlmostEqual(amplitude_at(part, 200 * speed), 0.1, delta=0.003)


if __name__ == "__main__":
    unittest.main()
