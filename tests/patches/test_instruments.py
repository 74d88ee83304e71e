"""The finished instruments answer to their panels, their presets and MIDI."""

import json
import struct
import unittest

import numpy as np

from studio import ROOT, StudioTest, amplitude_at, between, cents, envelope, mtof, peak_frequency, rms, spectrum

FOLDER = ROOT / "patches/17-instruments"
DRY = ["chorus 0", "echo 0", "reverb 0"]


class InstrumentTest(StudioTest):
    def perform(self, name, seconds, controls=(), notes=()):
        """Renders an instrument with `controls` set on its panel, and MIDI notes of (start ms, end ms, pitch)."""
        patch = json.loads((FOLDER / f"{name}.json").read_text())
        patch["boxes"] += [{"id": "testIn", "text": "receive panel"},
                           {"id": "testOut", "type": "message", "text": "; $0-$1 $2"}]
        patch["cords"].append({"from": ["testIn", 0], "to": ["testOut", 0]})
        path = self.folder / "instrument.json"
        path.write_text(json.dumps(patch))
        options = ["--path", FOLDER] + (["--midi", self.midi_file(notes)] if notes else [])
        return self.play(path, seconds, [f"panel list {control}" for control in controls], options=options).left

    def midi_file(self, notes):
        """With 500 ticks to the beat at the usual tempo, a tick is a millisecond."""
        events = sorted(event for start, end, pitch in notes for event in ((start, pitch, 127), (end, pitch, 0)))
        track, now = b"", 0
        for time, pitch, velocity in events:
            track += bytes([0x80 | (time - now) >> 7, (time - now) & 127, 0x90, pitch, velocity])
            now = time
        track += b"\0\xff\x2f\0"
        path = self.folder / "notes.mid"
        path.write_bytes(struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 500, b"MTrk", len(track)) + track)
        return path


class Presets(InstrumentTest):
    def test_each_preset_has_a_sound_of_its_own_at_a_safe_level(self):
        for name in ("01-polysynth", "02-six-operator-fm", "03-drum-machine", "07-tide-pool"):
            presets = json.loads((FOLDER / f"{name}.json").read_text())["presets"]
            sounds = [self.perform(name, 1, [f"preset {index}"]) for index in range(len(presets))]
            for preset, sound, other in zip(presets, sounds, sounds[1:] + sounds[:1]):
                with self.subTest(name, preset=preset["name"]):
                    self.assertLess(np.abs(sound).max(), 0.5)
                    self.assertGreater(rms(sound), 0.01)
                    self.assertGreater(rms(sound - other), rms(sound) / 2)


class Keyboards(InstrumentTest):
    def test_a_midi_chord_stops_the_demo_and_sounds_in_tune_until_it_is_let_go(self):
        chord = (70, 73, 78)
        for name, controls in (("01-polysynth", ["detune 0", "sub 0"]),
                               ("02-six-operator-fm", ["detune3 0", "detune5 0"])):
            with self.subTest(name):
                sound = self.perform(name, 2, DRY + controls, [(100, 1500, pitch) for pitch in chord])
                for pitch in chord:
                    found = peak_frequency(between(sound, 0.5, 1.5), mtof(pitch - 1), mtof(pitch + 1))
                    self.assertLess(abs(cents(found, mtof(pitch))), 2)
                    self.assertGreater(amplitude_at(between(sound, 0.5, 1.5), found), 0.01)
                self.assertLess(rms(between(sound, 1.9, 2)), 1e-4)

    def test_each_fm_algorithm_has_the_carriers_that_the_panel_shows(self):
        settings = [f"{control}{number} {value}" for number in range(1, 7)
                    for control, value in (("ratio", number), ("gain", 0), ("detune", 0), ("sustain", 1))]
        for algorithm, carriers in enumerate(([1, 3, 5], [1, 4], [1, 3], [1], [1, 3, 4, 5], [1, 2, 3, 4, 5, 6])):
            with self.subTest(algorithm):
                controls = [*DRY, *settings, "demo 0", "brightness 0", "feedback 0", f"algorithm {algorithm}"]
                sound = between(self.perform("02-six-operator-fm", 0.7, controls, [(300, 700, 57)]), 0.4, 0.7)
                heard = [number for number in range(1, 7) if amplitude_at(sound, 220 * number) > 1e-3]
                self.assertEqual(heard, carriers)


class DrumMachine(InstrumentTest):
    ROWS = ("kick", "snare", "clap", "closed", "open", "low", "high", "accent")
    EMPTY = ["play 0", "reverb 0", "swing 0", "tempo 120", *(f"{row}-{step} 0" for row in ROWS for step in range(16))]

    def test_the_grid_says_when_a_drum_plays_and_an_accent_is_louder(self):
        controls = ["snare-decay 60", "snare-6 1", "snare-9 1", "snare-15 1", "accent-9 1", "play 1"]
        levels = envelope(self.perform("03-drum-machine", 2, self.EMPTY + controls), 0.125)
        self.assertEqual(list(4 + np.flatnonzero(levels[4:] > 0.002)), [6, 9, 15])
        self.assertGreater(levels[9], 1.25 * levels[6])

    def test_a_closed_hat_cuts_the_open_one_off(self):
        controls = self.EMPTY + ["open-decay 2000"]
        ringing, choked = (between(self.perform("03-drum-machine", 1.2, controls, notes), 1, 1.2)
                           for notes in ([(700, 750, 46)], [(700, 750, 46), (800, 850, 42)]))
        self.assertLess(rms(choked), rms(ringing) / 10)


class Pieces(InstrumentTest):
    def share_near(self, sound, frequencies, within):
        """How much of the power lies within so many cents of those frequencies."""
        bins, amplitudes = (values[1:] for values in spectrum(sound))
        is_near = np.abs(cents(bins[:, None], np.array(frequencies))).min(axis=1) < within
        return np.sum(amplitudes[is_near] ** 2) / np.sum(amplitudes ** 2)

    def test_the_tide_pool_keeps_to_its_scale(self):
        controls = ["play 0", "root 60", "scale 5", "change 1", "brightness 0",
                    *(f"{part}-level -40" for part in ("bells", "chords", "bass"))]
        sound = between(self.perform("07-tide-pool", 4, [*controls, "echo 0", "reverb 0", "play 1"]), 1.5, 4)
        scale = [mtof(octave + step) for octave in (60, 72) for step in (0, 2, 4, 7, 9)]
        self.assertGreater(self.share_near(sound, scale, 40), 0.95)

    def test_the_flock_gathers_on_the_harmonics_of_its_chord(self):
        controls = ["scatter 12", "glide 1000", "partials 2", "sparkle 0", "reverb 0"]
        sound = between(self.perform("08-murmuration", 3, controls), 1.5, 3)
        harmonics = [mtof(pitch) * number for pitch in (38, 50, 57, 62, 66, 69) for number in (1, 2)]
        self.assertGreater(self.share_near(sound, harmonics, 50), 0.95)


if __name__ == "__main__":
    unittest.main()
