"""Every command finds what the editor finds, and a render says what it lacks."""

import json
import unittest

from program import PROGRAM, ProgramTest

# As QSettings writes it.
SETTINGS = '[audio]\nrate=44100\n\n[files]\nsearchPaths=/nowhere, "{}/Klänge, 音; \\"alt\\""\n'


class SearchPath(ProgramTest):
    def setUp(self):
        super().setUp()
        self.environment |= {"XDG_CONFIG_HOME": str(self.folder / "config"), "XDG_DATA_HOME": str(self.folder / "data")}
        self.saved = self.folder / 'Klänge, 音; "alt"'
        self.personal = self.folder / "data/cordage/personal"
        self.settings = self.folder / "config/cordage/cordage.conf"
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text(SETTINGS.format(self.folder), encoding="utf-8")
        self.song = self.patch("level~ | dac~ 1")

    def install(self, folder, level):
        folder.mkdir(parents=True, exist_ok=True)
        self.patch(f"sig~ {level} | outlet~", name=folder / "level~.pd")

    def test_given_folders_come_before_saved_ones_and_the_personal_one_last(self):
        for folder, level in (self.personal, 0.125), (self.saved, 0.25), (self.folder / "given", 0.5):
            self.install(folder, level)
            self.assertEqual(self.render(self.song, "--path", "given", "--strict")[0, 0], level)

    def test_every_command_looks_there_unless_told_not_to(self):
        commands = [("render", self.song, "-o", "out.wav", "--duration", 0.01, "--strict"), ("check", self.song),
                    ("play", self.song, "--batch", "--duration", 0.01, "--strict")]
        for folder in self.saved, self.personal:
            self.install(folder, 0.5)
            for command in commands:
                with self.subTest(folder=folder.name, command=command[0]):
                    self.cordage(*command)
                    self.cordage(*command, "--no-settings", status=1)
                    self.cordage("-noprefs", *command, status=1)
            self.cordage("collect", self.song, "-o", folder / "collected")
            self.assertEqual(len([*(folder / "collected").rglob("level~.pd")]), 1)
            (folder / "level~.pd").unlink()

    @unittest.skipUnless(PROGRAM.with_name("cordage-editor").exists(), "the editor is not built")
    def test_pictures_look_there(self):
        self.install(self.saved, 0.5)
        self.assertEqual(self.cordage("picture", self.song, "-o", "out.svg").stderr, "")
        self.assertIn("level~", self.cordage("picture", self.song, "-o", "out.svg", "--no-settings").stderr)

    def test_compiled_objects_there_are_listed(self):
        self.personal.mkdir(parents=True)
        (self.personal / "mine.cordage.so").write_text("not a library")
        self.assertIn("mine.cordage.so", self.cordage("objects").stderr)
        self.assertEqual(self.cordage("objects", "--no-settings").stderr, "")

    def test_the_personal_folder_is_made_unless_it_is_ignored(self):
        patch = self.patch("osc~ | dac~", name="tone.pd")
        self.render(patch, "--no-settings")
        self.cordage("convert", "-noprefs", patch, "tone.json")
        self.assertFalse((self.folder / "data").exists())
        self.assertEqual(len(self.render(patch, seconds=1)), 48000, "only the folders are taken from the settings")
        self.assertTrue(self.personal.is_dir())

    def test_unreadable_settings_are_named_and_stop_nothing(self):
        self.settings.unlink()
        self.settings.mkdir()
        self.install(self.personal, 0.5)
        self.assertIn(f"{self.settings}: the settings cannot be read", self.cordage("check", self.song).stderr)


class Verdicts(ProgramTest):
    def test_a_render_ends_by_naming_the_boxes_that_it_lacks(self):
        self.patch("bass~ 2", name="band.pd")
        command = ("render", self.patch("band", "band", "lead~", "loadbang | delay 5 | print"), "-o", "out.wav",
                   "--duration", 0.1, "--stderr")
        verdict = "error: out.wav is incomplete: [bass~ 2], [lead~] could not be made"
        self.assertEqual(self.cordage(*command).stderr.splitlines()[-1],
                         verdict + ". With --strict, the exit status would be 1")
        self.assertEqual(self.cordage(*command, "--strict", status=1).stderr.splitlines()[-1], verdict)

    def test_an_empty_box_is_no_fault(self):
        (self.folder / "empty.json").write_text(json.dumps({"format": "cordage-patch", "version": 1, "cords": [],
                                                            "boxes": [{"id": "a", "type": "object", "text": ""}]}))
        self.assertEqual(self.cordage("render", "empty.json", "-o", "out.wav", "--duration", 0.1).stderr, "")

    def test_lost_channels_are_a_warning_that_fails_nothing(self):
        patch = self.patch("sig~ 0 0 0 | reverb~ | dac~")
        for command in ("check", patch), ("render", patch, "-o", "out.wav", "--duration", 0.1, "--strict"):
            self.assertRegex(self.cordage(*command).stderr,
                             r"^warning: \S+ box \w+ \[reverb~\]: channels are lost: it is given 3 and uses 2\n$")


if __name__ == "__main__":
    unittest.main()
