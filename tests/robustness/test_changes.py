"""Names, boxes and patches that change or go while they are in use."""

import json
import random
import unittest

import numpy as np

from trial import TrialTest

ARRAY_PLAYERS = ["tabread~ x", "tabread4~ x", "tabreceive~ x", "expr~ x[$v1]"]
# What holds the name x at the level $1; a silent rival for the name; and what plays it.
KINDS = [
    ("table x 64 \n loadbang | f $1 | msg ; x const $1", "array define x 64", ARRAY_PLAYERS),
    ("sig~ $1 | delwrite~ x 5", "delwrite~ x 9", ["delread~ x 2", "sig~ 2 | delread4~ x"]),
    ("sig~ $1 | send~ x", "send~ x", ["receive~ x"]),
    ("loadbang | f $1 | value x", "value x", ["expr~ $v1 + x"]),
]


def level_at(sound, milliseconds):
    return round(sound[milliseconds * 48], 6)


class Names(TrialTest):
    def test_users_follow_a_name_that_is_doubled_deleted_and_made_again(self):
        for holder, rival, users in KINDS:
            self.build(holder, "a.json")
            for user in users:
                with self.subTest(user):
                    self.attempt(f"{user} | dac~ 1", *(f"{10 * n + 10} {message}" for n, message in enumerate((
                        "pd menunew one .; pd-one obj 0 0 a 0.5, loadbang",
                        f"pd menunew two .; pd-two obj 0 0 {rival}",
                        "pd-two clear", "pd-one clear", "pd-one obj 0 0 a 0.75, loadbang"))), seconds=0.07)
                    levels = [level_at(self.left(), 10 * n + 8) for n in range(6)]
                    self.assertEqual(levels, [0, 0.5, 0.5, 0.5, 0, 0.75])

    def test_an_array_is_renamed_and_resized_under_its_players(self):
        for user in ARRAY_PLAYERS:
            with self.subTest(user):
                self.attempt(f"table x 64 \n {user} | dac~ 1", "x const 0.5", "10 x rename y", "20 y rename x",
                             "30 x resize 100000, const 0.25", "40 x resize 64", seconds=0.05)
                self.assertEqual([level_at(self.left(), 10 * n + 8) for n in range(5)], [0.5, 0, 0.5, 0.25, 0.25])

    def test_a_catch_comes_and_goes_under_its_throw(self):
        self.build("catch~ x | dac~ 1", "a.json")
        self.attempt("sig~ 0.5 | throw~ x", "pd menunew one .", "10 pd-one obj 0 0 a", "20 pd-one obj 0 0 a",
                     "30 pd-one clear", "40 pd-one obj 0 0 a", seconds=0.05)
        self.assertEqual([level_at(self.left(), 10 * n + 8) for n in range(5)], [0, 0.5, 0.5, 0, 0.5])

    def test_a_storm_of_changes_leaves_a_bystander_untouched(self):
        users = ["tabread~ x", "tabread4~ x", "tabosc4~ x", "tabplay~ x", "tabreceive~ x", "expr~ x[$v1]", "receive~ x",
                 "delread~ x 3", "delread4~ x"]
        writers = ["tabwrite~ x", "tabsend~ x", "throw~ x"]
        patch = "\n".join(["osc~ 440 | dac~ 1", *(f"r bang | {user} | dac~ 2" for user in users),
                           *(f"noise~ | w{n} = {writer} \n r bang | w{n}" for n, writer in enumerate(writers))])
        holders = ["table x {}", "array define x {}", "delwrite~ x {}", "send~ x", "catch~ x", "r x", "value x"]
        self.attempt(patch, seconds=0.3)
        expected = self.left()
        for seed in range(4):
            chance, messages = random.Random(seed), ["pd menunew one .; pd menunew two ."]
            for time in range(300):
                size, canvas = chance.choice([1, 3, 4, 67, 1000, 20000]), chance.choice(["pd-one", "pd-two"])
                messages.append(f"{time} " + chance.choice([
                    *(f"{canvas} obj 0 0 {holder.format(size)}" for holder in holders), f"{canvas} clear",
                    f"{canvas} find x, cut", f"x resize {size}", "x rename y", "y rename x", "bang bang"]))
            self.attempt(patch, *messages, seconds=0.3)
            np.testing.assert_array_equal(self.left(), expected, f"seed {seed}")

    def test_a_receiver_that_is_deleted_or_made_in_mid_message_does_not_get_it(self):
        self.build("r x | print old", "a.json")
        self.build("r x | print new", "fresh.json")
        self.build("r x | msg ; pd-one clear, obj 0 0 fresh", "c.json")
        done = self.attempt("", "pd menunew one .; pd-one obj 0 0 a, obj 0 0 c; x 1; x 2")
        self.assertEqual((done.stdout, done.stderr), ("new: 2\n", ""))


class Deletions(TrialTest):
    def test_boxes_delete_themselves_in_mid_message(self):
        self.build("inlet | outlet", "through.json")
        senders = ["t b b", "until", "metro 1", "delay 1", "f | pipe 1", "msg 1, 2, 3", "msg 1 2 | unpack", "through",
                   "msg all bang | clone through 4", "msg 0, 9 9 | line 0 1", "msg 60 9 | makenote 9 1",
                   "expr 1; 2", "msg set 1 \\; 2 \\; 3, rewind, bang, bang | textfile", "bang~", "noise~ | env~ 64"]
        for sender in senders:
            for ending in ("clear", "selectall, cut", "menuclose 1"):
                with self.subTest(sender=sender, ending=ending):
                    start = "" if "~" in sender else "r go | "
                    self.build(f"{start}{sender} | msg ; seen bang; pd-doomed.json {ending} \n osc~ | dac~ 2",
                               "doomed.json")
                    done = self.attempt("r seen | print \n r go \n sig~ 0.5 | dac~ 1",
                                        f"pd open doomed.json {self.folder}; go bang", "9 go bang", seconds=0.02)
                    self.assertEqual((done.stdout, done.stderr, self.left()[-1]), ("print: bang\n", "", 0.5))

    def test_a_clone_with_more_outlets_than_copies_can_be_deleted(self):
        for outlets, copies in ((2, 1), (9, 2), (1, 9)):
            self.build("sig~ 0.125 | outlet~ \n inlet | outlet \n" * outlets, "voice.json")
            self.attempt("", f"pd menunew one .; pd-one obj 0 0 clone voice {copies}, obj 0 0 dac~",
                         f"pd-one connect 0 {2 * outlets - 1} 1 0", "10 pd-one find clone, cut", seconds=0.02)
            self.assertEqual([level_at(self.left(), time) for time in (8, 18)], [0.125 * copies, 0])

    def test_a_patch_that_is_open_twice_is_closed_by_message(self):
        for name in ("twice.pd", "twice.json"):
            self.cordage("convert", self.build("sig~ 0.25 | dac~ 1 \n table t"), name)
            self.attempt("", *[f"pd open {name} {self.folder}"] * 2, f"10 pd-{name} menuclose 1", seconds=0.02)
            self.assertEqual([level_at(self.left(), time) for time in (8, 18)], [0.5, 0])


class Reported(TrialTest):
    def test_dollars_in_formulas_survive_saving(self):
        formulas = ['expr~ $v1 + sum("$0-t") / 4', "expr~ u_$0[$v1]", "fexpr~ u_$0[$x1[0]]"]
        for formula in formulas:
            with self.subTest(formula):
                name = "u_$0" if "u_" in formula else "$0-t"
                self.build(f"table {name} 4 \n loadbang | msg const 0.5 | s {name} \n {formula} | dac~ 1")
                for source, target in (("patch.json", "a.pd"), ("a.pd", "b.json"), ("b.json", "c.pd")):
                    self.cordage("convert", source, target)
                    self.assertEqual(self.play(self.folder / target, 0.01).left[-1], 0.5)
                boxes = json.loads((self.folder / "b.json").read_text())["boxes"]
                self.assertIn(formula, [box["text"] for box in boxes])

    def test_a_signal_loop_is_an_error_at_any_block_size(self):
        for blocking in ("block~ 1", "block~ 64", "block~ 512", "block~ 512 4", "block~ 64 1 2", "switch~ 512"):
            for loop in ("inlet~ | a = +~ | b = *~ 0.5 | outlet~ \n b | 1:a", "inlet~ \n a = abs~ | outlet~ \n a | a"):
                with self.subTest(blocking=blocking, loop=loop):
                    self.build(f"{blocking} \n {loop}", "inner.json")
                    done = self.attempt("noise~ | inner | dac~ 1", seconds=0.05)
                    self.assertRegex(done.stderr, r"error: .*inner\.json: box .*loop")
                    self.assertFalse(self.left().any())


if __name__ == "__main__":
    unittest.main()
