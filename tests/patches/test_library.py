"""Every example, help patch, part and abstraction loads cleanly and plays at a safe level."""

import json
import re
import unittest

import numpy as np

from studio import ROOT, StudioTest, rms, sine

EXAMPLES = sorted([*ROOT.glob("patches/*.json"), *ROOT.glob("patches/[0-9]*/*.json")])
HELP_PATCHES = sorted(ROOT.glob("patches/help/*.json"))
ABSTRACTIONS = sorted(ROOT.glob("abstractions/*.json"))
PARTS = sorted({*ROOT.glob("patches/**/*.json"), *ROOT.glob("abstractions/**/*.json")}
               - {*EXAMPLES, *HELP_PATCHES, *ABSTRACTIONS})


def read(file):
    return json.loads(file.read_text(encoding="utf-8"))


def name_of(box):
    return box.get("text", "").partition(" ")[0] if box.get("type", "object") == "object" else None


def texts_in(canvas, *types):
    """The text of each box of those types, at any depth of subpatches."""
    for box in canvas.get("boxes", []):
        if "patch" in box:
            yield from texts_in(box["patch"], *types)
        elif box.get("type", "object") in types:
            yield box.get("text", "")


def names_in(canvas):
    return {text.partition(" ")[0] for text in texts_in(canvas, "object")}


def stands_alone(part):
    """A part that takes arguments means nothing outside the patches that use it, and is tested through them."""
    return not any(re.search(r"\$[1-9]", text) for text in texts_in(read(part), "object"))


def signal_ports(patch, kind):
    """The numbers of the inlets or outlets that carry sound."""
    ports = sorted((box for box in patch["boxes"] if name_of(box) in (kind, kind + "~")), key=lambda box: box["at"][0])
    return [number for number, box in enumerate(ports) if name_of(box) != kind]


def needs_input(example):
    return read(example).get("about", {}).get("liveInput", False)


class Library(StudioTest):
    def each(self, files, check):
        self.assertTrue(files)
        for file in files:
            with self.subTest(str(file.relative_to(ROOT))):
                check(file)

    def play_safely(self, patch, seconds, ceiling=1, **settings):
        take = self.play(patch, seconds, **settings)
        sound = np.array([take.left, take.right])
        self.assertTrue(np.isfinite(sound).all())
        self.assertLessEqual(np.abs(sound).max(), ceiling)
        return take

    def play_as_box(self, file):
        """With the arguments that it suggests, and a tone at each signal inlet."""
        patch = read(file)
        lines = [f"it = {file.stem} {patch.get('about', {}).get('example', '')}", "tone = adc~ 1"]
        lines += [f"tone | {inlet}:it" for inlet in signal_ports(patch, "inlet")]
        lines += [f"it:{outlet} | dac~ {outlet % 2 + 1}" for outlet in signal_ports(patch, "outlet")]
        self.play_safely("\n".join(lines), 0.5, sound=sine(220, 0.5, 0.1),
                         options=["--path", file.parent, "--channels", 32])

    def test_the_library_is_large(self):
        self.assertGreaterEqual(len(EXAMPLES), 70)
        self.assertGreaterEqual(sum(not needs_input(file) for file in EXAMPLES), 60)
        self.assertGreaterEqual(len(ABSTRACTIONS), 25)

    def test_the_gallery_lists_everything_and_has_its_pictures(self):
        page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
        self.assertEqual({ROOT / name for name in re.findall(r"\]\(\.\./(\S+\.json)\)", page)},
                         {*EXAMPLES, *ABSTRACTIONS}, "run tools/gallery.py")
        pictures = {ROOT / "docs" / name for name in re.findall(r'src="(\S+)"', page)}
        self.assertEqual(sum(picture.is_file() for picture in pictures), len(EXAMPLES))

    def test_check_finds_nothing(self):
        files = [*EXAMPLES, *HELP_PATCHES, *ABSTRACTIONS, *filter(stands_alone, PARTS)]
        self.assertEqual(self.cordage("check", *files, "--channels", 64).stderr, "")

    def test_every_part_is_used(self):
        words = {word for file in EXAMPLES + ABSTRACTIONS + PARTS
                 for word in re.findall(r"[\w~-]+", " ".join(texts_in(read(file), "object", "message")))}
        self.assertEqual([part.name for part in PARTS if part.stem not in words], [])

    def test_examples_explain_themselves_and_show_their_sound(self):
        def check(file):
            patch = read(file)
            self.assertTrue(patch["about"]["title"] and patch["about"]["summary"])
            self.assertTrue(names_in(patch) & {"scope~", "spectrum~"}, "it has no display")
            self.assertIn("output~", names_in(patch))
        self.each(EXAMPLES, check)

    def test_examples_are_audible_at_once_and_print_nothing(self):
        def check(file):
            take = self.play_safely(file, 3, ceiling=0.5, sound=sine(220, 3, 0.1) if needs_input(file) else None)
            self.assertEqual(take.printed, [])
            if not needs_input(file):
                self.assertGreater(max(rms(take.left), rms(take.right)), 0.01)
        self.each(EXAMPLES, check)

    def test_help_patches_play(self):
        self.each(HELP_PATCHES, lambda file: self.play_safely(file, 0.5))

    def test_abstractions_and_parts_play(self):
        self.each([*ABSTRACTIONS, *filter(stands_alone, PARTS)], self.play_as_box)


if __name__ == "__main__":
    unittest.main()
