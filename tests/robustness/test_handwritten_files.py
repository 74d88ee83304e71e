"""A file that a person or a script has written is read as it was meant, or its fault is named in words."""

import json
import unittest

from trial import TrialTest

HEAD = '{"format": "cordage-patch", "version": 1,\n'
PD_HEAD = "#N canvas 0 50 450 300 12;\n"


def document(box, **canvas):
    return {"format": "cordage-patch", "version": 1, **canvas, "boxes": [{"id": "a", "at": [0, 0], **box}], "cords": []}


class JsonPatches(TrialTest):
    def converted(self, patch):
        self.write("a.json", json.dumps(patch))
        problems = self.cordage("convert", "a.json", "b.json").stderr
        return json.loads((self.folder / "b.json").read_text()), problems

    def test_a_plain_meaning_is_taken(self):
        for kind, typed, meant in (
                ("slider", {"max": "2000", "value": "300", "init": 1, "log": "False", "label": 5, "font": "Times"},
                 {"max": 2000, "value": 300, "init": True, "log": False, "label": "5", "font": "times"}),
                ("toggle", {"value": True, "controller": "7", "preset": 0},
                 {"value": 1, "controller": 7, "preset": False}),
                ("object", {"size": "8", "saved": [11], "poles": ["0.5", 0]},
                 {"size": 8, "saved": ["11"], "poles": [0.5, 0]})):
            patch, problems = self.converted(document({"type": kind, **typed}))
            # As text, since to Python 1 is True.
            self.assertEqual((json.dumps(patch, sort_keys=True), problems),
                             (json.dumps(document({"type": kind, **meant}), sort_keys=True), ""))
        box = {"type": "object", "size": [90, 40], "width": 7}
        self.assertEqual(self.converted(document(box | {"at": ["0", 0], "width": "7", "text": None}, version="1")),
                         (document(box), ""))
        self.assertEqual(self.converted(document(box, declare="-path lib", fontSize="16", about={"title": 1999})),
                         (document(box, declare=["-path lib"], fontSize=16, about={"title": "1999"}), ""))

    def test_any_other_value_is_named_and_kept(self):
        slider = {"type": "slider"}
        for patch, fault in (
                (document(slider | {"max": "loud"}), 'box "a": "max" must be a number'),
                (document(slider | {"min": "0,5"}), 'box "a": "min" must be a number'),
                (document(slider | {"init": 2}), 'box "a": "init" must be true or false'),
                (document(slider | {"send": ["x"]}), 'box "a": "send" must be a string'),
                (document(slider | {"background": "red"}), 'box "a": "background" must be a colour'),
                (document(slider | {"font": "comic"}), 'box "a": "font" must be one of "patch", "helvetica", "times"'),
                (document({"type": "radio", "count": 200}), 'box "a": "count" must be from 1 to 128'),
                (document({"type": "array", "name": "x", "samples": "1 2"}), '"samples" must be a list of numbers'),
                (document(slider, window=[1, 2]), '"window" must be a list of 4 numbers'),
                (document(slider, about={"inlets": [{"name": []}]}), '"about.inlets.name" must be a string')):
            with self.subTest(fault):
                kept, problems = self.converted(patch)
                self.assertEqual(kept, patch)
                self.assertIn(fault, problems)
                self.assertIn(fault, self.cordage("check", "a.json", status=1).stderr)

    def test_broken_json_is_explained(self):
        for rest, line, cause in (
                ('"boxes": [\n<<<<<<< HEAD\n{"id": "a"}\n=======\n>>>>>>> b\n]}', 3, "a merge has left a conflict"),
                ('"boxes": [] // none\n}', 2, "cannot have comments"),
                ('/* none */ "boxes": []}', 2, "cannot have comments"),
                ('"fontSize": 12// large\n}', 2, "cannot have comments"),
                ('"boxes": [{"id": "a"},\n]}', 2, "trailing comma stands before ]"),
                ('"boxes": [],\n\n}', 2, "trailing comma stands before }"),
                ('"boxes": [{"id": "a"}\n{"id": "b"}]}', 3, "a comma is missing"),
                ('"boxes": []\n"cords": []}', 3, "a comma is missing"),
                ('"boxes" []}', 2, "a colon is missing"),
                ('"window": [1}', 2, "closed by }"),
                ('"boxes": }', 2, "a value is missing"),
                ("'boxes': []}", 2, "straight double quotation marks"),
                ("“boxes”: []}", 2, "straight double quotation marks"),
                ('"open": True}', 2, "True needs double quotation marks"),
                ("fontSize: 12}", 2, "fontSize needs double quotation marks"),
                ('"fontSize": .5}', 2, ".5 is no number"),
                ('"fontSize": NaN}', 2, "NaN is no number"),
                ("```\n", 2, "wrapped in Markdown"),
                ('"fontSize": 012}', 2, "012 is no number"),
                ('"fontSize": 12,5}', 2, "decimals take a point"),
                ('"name": "a\\;"}', 2, "a backslash in a string must be doubled"),
                ('"name": "a}\n', 2, "no closing quotation mark"),
                ('"boxes": [{"id": "a"}', 2, "cut short"),
                ('"boxes": []}}', 2, "more follows")):
            with self.subTest(rest):
                self.write("a.json", HEAD + rest)
                problems = self.cordage("check", "a.json", status=1).stderr
                self.assertTrue(problems.startswith(f"error: a.json:{line}: ") and cause in problems, problems)
        self.write("a.pd", PD_HEAD + "<<<<<<< HEAD\n#X obj 0 0 f;\n=======\n#X obj 0 0 i;\n>>>>>>> b\n")
        self.assertIn("a.pd:2: a merge has left a conflict", self.cordage("check", "a.pd", status=1).stderr)


class CloneStates(TrialTest):
    # As Pd 0.57 saves them: `set` counts copies from 0 whatever their first number, and skips those with no state.
    FROM_PD = "#A set 0;\n#A saved 11 a;\n#A saved 12;\n#A set 2;\n#A saved 33;\n#A set 2;\n"
    NUMBERED = "#A saved 0 11 a;\n#A saved 0 12;\n#A saved 2 33;\n"

    def test_each_copy_keeps_its_own(self):
        self.patch("savestate | list prepend \\$1 | print", name="keeper.pd")
        clone = PD_HEAD + "#X obj 0 0 clone -s 5 keeper 3;\n"
        # Version 0.1 wrote the other two.
        for records in (self.FROM_PD, self.NUMBERED, "#A set 2;\n" + self.NUMBERED):
            with self.subTest(records):
                self.write("a.pd", clone + records)
                self.cordage("convert", "a.pd", "b.json")
                self.cordage("convert", "b.json", "c.pd")
                for name in ("a.pd", "b.json", "c.pd"):
                    self.assertEqual(self.play(self.folder / name, 0.01).printed,
                                     ["print: 5 11 a", "print: 5 12", "print: 7 33"])
                self.assertEqual((self.folder / "c.pd").read_text(), clone + self.FROM_PD)


class Sheets(TrialTest):
    def test_a_gap_never_takes_the_value_below(self):
        self.write("a.csv", "day,rain\n1,\n2,4\n3,\n4,8\n")
        patch = "r go | csv | print"
        for messages, rain in (("read a.csv", "0 4 4 8"), ("read a.csv, scale rain 60 72", "60 60 60 72"),
                               ("missing -1, read a.csv", "-1 4 -1 8")):
            done = self.attempt(patch, f"go {messages}, dump")
            self.assertEqual(done.stdout.split()[2::3], rain.split())
            self.assertEqual("column 'rain' begins with a gap" in done.stderr, "missing" not in messages)


if __name__ == "__main__":
    unittest.main()
