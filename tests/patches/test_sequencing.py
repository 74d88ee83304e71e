"""The clock, the sequencers and the abstractions that handle notes give the right messages at the right times."""

import json
import unittest

import numpy as np

from studio import StudioTest

MAJOR = (0, 2, 4, 5, 7, 9, 11)


class MessageTest(StudioTest):
    def log(self, box, *messages, outlet=0, seconds=1, saved=None):
        """What leaves an outlet, as rows of the time and the words. Each message starts with its time.

        A second copy of the box is sent `self.NEIGHBOUR` all the while, which must make no difference.
        """
        path = self.build(f"""r in | box = {box}
                              box:{outlet} | both = t a b | stamp = list prepend | print out
                              time = timer | 1:stamp
                              both:1 | 1:time
                              loadbang | metro 37 | msg {self.NEIGHBOUR} | {box}""")
        if saved:
            patch = json.loads(path.read_text())
            next(each for each in patch["boxes"] if each["id"] == "box")["saved"] = saved
            path.write_text(json.dumps(patch))
        take = self.play(path, seconds, [message.replace(" ", " in ", 1) for message in messages])
        rows = [line.split()[1:] for line in take.printed]
        return [(float(time), " ".join(words)) for time, *words in rows]

    def said(self, *arguments, **options):
        return [words for _, words in self.log(*arguments, **options)]

    def pitches(self, *arguments, **options):
        notes = [words.split() for words in self.said(*arguments, **options)]
        return [float(pitch) for pitch, velocity in notes if velocity != "0"]

    def assertTimes(self, rows, expected):
        np.testing.assert_allclose([time for time, _ in rows], expected, atol=0.01)


def steps(count, start=0):
    return [f"{start + 10 * step} bang" for step in range(count)]


class Clock(MessageTest):
    NEIGHBOUR = "tempo 200, swing 1, 1"

    def test_it_counts_sixteenths_at_120(self):
        rows = self.log("clock", "100 1", "700 0", outlet=1)
        self.assertEqual(rows, [(100 + 125 * step, str(step)) for step in range(5)])

    def test_swing_delays_every_second_step(self):
        self.assertTimes(self.log("clock 100 3 0.5", "0 1", seconds=0.9), [0, 250, 400, 650, 800])

    def test_a_change_of_tempo_bends_the_step_under_way(self):
        self.assertTimes(self.log("clock 60 4", "0 1", "375 tempo 120", seconds=0.7), [0, 250, 437.5, 562.5, 687.5])

    def test_stopping_drops_a_swung_step_and_starting_counts_from_0(self):
        rows = self.log("clock 120 4 1", "0 1", "150 stop", "500 bang", outlet=1, seconds=0.6)
        self.assertEqual(rows, [(0, "0"), (500, "0")])

    def test_it_tells_the_length_of_a_step(self):
        self.assertEqual(self.said("clock 100 3", "0 1", "100 0", outlet=2), ["200"])


class Euclid(MessageTest):
    NEIGHBOUR = "hits 1, steps 2, rotate 1, bang"

    def test_it_plays_the_tresillo_without_arguments(self):
        self.assertTimes(self.log("euclid", *steps(9)), [0, 30, 60, 80])

    def test_messages_change_and_rotate_the_pattern(self):
        self.assertTimes(self.log("euclid 3 8", "0 hits 2, steps 5, rotate 1", *steps(10)), [10, 40, 60, 90])


class Sequencer(MessageTest):
    NEIGHBOUR = "pitches 1 2 3, velocities 9 9 9, length 2, bang"

    def test_it_loops_its_arguments_with_rests_and_ends_each_note(self):
        rows = self.log("sequencer 60 0 67", "0 duration 5", *steps(4))
        self.assertEqual(rows, [(0, "60 100"), (5, "60 0"), (20, "67 100"), (25, "67 0"), (30, "60 100"), (35, "60 0")])

    def test_messages_edit_the_pattern(self):
        said = self.said("sequencer 60", "0 pitches 50 52 53 55, velocities 10 20 0 40, step 2 70 30, length 4",
                         "0 transpose 12, 1", *steps(4))
        self.assertEqual(said[:4], ["64 20", "82 30", "67 40", "62 10"])

    def test_it_has_sixteen_steps(self):
        tune = list(range(40, 56))
        self.assertEqual(self.pitches("sequencer " + " ".join(map(str, tune)), *steps(17)), tune + [40])

    def test_a_saved_pattern_takes_the_place_of_the_arguments(self):
        self.assertEqual(self.pitches("sequencer 60 62 64", *steps(3), saved=["-1 2", "0 40 90", "1 43 90"]),
                         [40, 43, 40])


class Arpeggiator(MessageTest):
    NEIGHBOUR = "mode down, octaves 4, 30 100, bang"
    CHORD = "0 67 100, 60 100, 64 100"

    def test_each_mode_has_its_order(self):
        for arguments, expected in (("", [60, 64, 67, 60]), ("up 2", [60, 64, 67, 72, 76, 79, 60]),
                                    ("down 2", [79, 76, 72, 67, 64, 60, 79]), ("updown", [60, 64, 67, 64, 60, 64])):
            with self.subTest(arguments):
                self.assertEqual(self.pitches(f"arpeggiator {arguments}", self.CHORD, *steps(len(expected))), expected)

    def test_random_reaches_every_note_and_no_other(self):
        pitches = self.pitches("arpeggiator random 2", self.CHORD, *steps(90))
        self.assertEqual(set(pitches), {60, 64, 67, 72, 76, 79})
        self.assertNotEqual(pitches[:6], pitches[6:12])

    def test_it_keeps_velocities_rests_without_keys_and_starts_afresh(self):
        said = self.said("arpeggiator", "0 duration 5, 60 30, 64 90", "5 60 0, 64 0", "15 50 70, 55 80", *steps(4))
        self.assertEqual(said, ["60 30", "60 0", "50 70", "50 0", "55 80", "55 0"])

    def test_stop_ends_the_note_and_lets_the_keys_go(self):
        self.assertEqual(self.log("arpeggiator", self.CHORD, "5 stop", *steps(3)), [(0, "60 100"), (5, "60 0")])


class Quantise(MessageTest):
    NEIGHBOUR = "root 61, scale whole, 61 100"

    def test_it_finds_the_nearest_pitch_and_the_lower_of_two(self):
        for arguments, root, scale in (("", 60, MAJOR), ("57 minor-pentatonic", 57, (0, 3, 5, 7, 10)),
                                       ("62 dorian", 60, MAJOR), ("64 phrygian", 60, MAJOR), ("65 lydian", 60, MAJOR),
                                       ("67 mixolydian", 60, MAJOR), ("69 minor", 60, MAJOR),
                                       ("50 0 3.5", 50, (0, 3.5))):
            with self.subTest(arguments):
                allowed = [root + 12 * octave + step for octave in range(-3, 4) for step in scale]
                pitches = np.arange(45, 75, 0.5)
                said = self.said(f"quantise {arguments}", "0 " + ", ".join(map(str, pitches)))
                self.assertEqual(list(map(float, said)),
                                 [min(allowed, key=lambda each: abs(each - pitch)) for pitch in pitches])

    def test_degrees_count_both_ways_from_the_root(self):
        self.assertEqual(self.said("quantise 60 pentatonic", "0 degree 0, degree 3, degree 6, degree -1"),
                         ["60", "67", "74", "57"])

    def test_a_note_ends_at_its_own_pitch_after_a_change_of_scale(self):
        self.assertEqual(self.said("quantise", "0 63 90, scale minor, 63 0, 63 80"), ["62 90", "62 0", "63 80"])


class Allocator(MessageTest):
    NEIGHBOUR = "pedal 1, 60 100, 60 0"

    def test_it_deals_notes_out_and_steals_the_oldest(self):
        self.assertEqual(self.said("allocator 2", "0 60 90, 64 80, 67 70, 64 0, 60 0, stop"),
                         ["0 60 90", "1 64 80", "0 60 0", "0 67 70", "1 64 0", "0 67 0"])

    def test_the_pedal_keeps_notes_from_ending(self):
        rows = self.log("allocator", "0 pedal 1, 60 90, 64 80", "100 60 0", "200 pedal 0", "300 64 0")
        self.assertEqual(rows, [(0, "0 60 90"), (0, "1 64 80"), (200, "0 60 0"), (300, "1 64 0")])

    def test_settings_go_to_all_voices(self):
        self.assertEqual(self.said("allocator", "0 cutoff 500"), ["all cutoff 500"])


class Clones(StudioTest):
    CASES = {"clock 150": ["1"], "euclid 3 8": ["bang"], "sequencer 50 52": ["bang", "bang"],
             "arpeggiator down": ["60 90", "64 90", "bang"], "quantise 57 blues": ["61"], "allocator 2": ["60 90"]}

    def test_each_copy_in_a_clone_says_what_a_single_box_does(self):
        for box, messages in self.CASES.items():
            with self.subTest(box):
                name, arguments = box.split(" ", 1)
                alone = self.play(f"r in | {box} | list prepend 1 | print", 0.3, [f"in {each}" for each in messages])
                cloned = self.play(f"r in | clone -x {name} 2 {arguments} | list | print", 0.3,
                                   [f"in {copy} {each}" for each in messages for copy in (0, 1)])
                self.assertTrue(alone.printed)
                self.assertEqual([line for line in cloned.printed if line.split()[1] == "1"], alone.printed)


if __name__ == "__main__":
    unittest.main()
