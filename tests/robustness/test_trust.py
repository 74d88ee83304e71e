"""What a patch from a stranger may do. All the folders here, the "temporary" one too, are the test's own."""

import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))

from program import ProgramTest  # noqa: E402

# Each makes the file that is named by {}.
WRITERS = {
    "soundfiler": ["loadbang | msg write {} a | soundfiler", "table a"],
    "soundfiler in the background": ["loadbang | msg write -background {} a | soundfiler", "table a"],
    "writesf~": ["loadbang | msg open {}, start | writesf~"],
    "array": ["loadbang | msg ; a write {}", "table a"],
    "text": ["loadbang | msg write {} | text define"],
    "textfile": ["loadbang | msg write {} | textfile"],
    "qlist": ["loadbang | msg write {} | qlist"],
    "file handle": ["loadbang | msg open {} w, 65, close | file handle"],
    "file mkdir": ["loadbang | symbol {} | file mkdir"],
    "file copy": ["loadbang | msg list own/patch.pd {} | file copy"],
}


class Trust(ProgramTest):
    def setUp(self):
        super().setUp()
        self.own, self.other, self.temporary = (self.folder.resolve() / name for name in ("own", "other", "temporary"))
        for folder in (self.own, self.other, self.temporary):
            folder.mkdir()
        self.environment |= {"TMPDIR": str(self.temporary), "HOME": str(self.other)}

    def run_patch(self, chains, *arguments):
        patch = self.patch(*chains, name="own/patch.pd")
        return self.cordage("render", patch, "-o", "out.wav", "--duration", 0.1, *arguments).stderr

    def test_it_writes_only_in_its_own_and_the_temporary_folder(self):
        for number, (writer, chains) in enumerate(WRITERS.items()):
            for folder, flags, allowed in ((self.own, [], True), (self.temporary, [], True), (self.other, [], False),
                                           (self.other, ["--trust"], True)):
                with self.subTest(writer, folder=folder.name, flags=flags):
                    file = folder / f"{number}.wav"
                    errors = self.run_patch([chain.format(file) for chain in chains], *flags)
                    self.assertEqual((file.exists(), "--trust" in errors), (allowed, not allowed), errors)

    def test_other_names_for_the_outside_do_not_help(self):
        (self.own / "folder").symlink_to(self.other)
        (self.own / "dangling").symlink_to(self.other / "a")
        for name in ("../other/a", "folder/a", "dangling", "~/a", "missing/../../other/a"):
            with self.subTest(name):
                self.assertIn("--trust", self.run_patch([WRITERS["text"][0].format(name)]))
                self.assertEqual(list(self.other.iterdir()), [])

    def test_it_removes_nothing_outside(self):
        kept = self.other / "work/kept"
        kept.parent.mkdir()
        kept.write_text("mine")
        for chain in (f"symbol {kept} | file delete", f"msg list {kept} {self.own}/taken | file move",
                      f"msg recursive {kept.parent} | file delete"):
            with self.subTest(chain):
                self.assertIn("--trust", self.run_patch(["loadbang | " + chain]))
                self.assertEqual(kept.read_text(), "mine")
        self.assertEqual(self.run_patch([f"loadbang | symbol {kept} | file delete"], "--trust"), "")
        self.assertFalse(kept.exists())

    def test_a_folder_with_a_compiled_object_stays_where_it_is(self):
        compiled_object = self.own / "objects/deep/gain~.cordage.so"
        compiled_object.parent.mkdir(parents=True)
        compiled_object.write_text("code")
        for chain in ("msg recursive own/objects | file delete", "msg list own/objects own/moved | file move"):
            with self.subTest(chain):
                self.assertIn("--trust", self.run_patch(["loadbang | " + chain]))
                self.assertTrue(compiled_object.exists())
        compiled_object.rename(compiled_object.with_name("notes.txt"))
        self.assertEqual(self.run_patch(["loadbang | msg recursive own/objects | file delete"]), "")
        self.assertFalse((self.own / "objects").exists())

    def test_the_cache_and_the_settings_are_out_of_reach_wherever_they_lie(self):
        for variable, folder in (("CORDAGE_CODE_CACHE", ""), ("XDG_CACHE_HOME", "cordage/code"),
                                 ("XDG_STATE_HOME", "cordage/trusted"), ("XDG_CONFIG_HOME", "cordage"),
                                 ("XDG_DATA_HOME", "cordage/personal")):
            above = self.temporary / variable
            self.environment[variable] = str(above / "in")
            kept = above / "in" / folder / "kept"
            kept.parent.mkdir(parents=True)
            kept.write_text("mine")
            for chain in (WRITERS["text"][0].format(kept), f"loadbang | symbol {kept} | file delete",
                          f"loadbang | msg recursive {above} | file delete",
                          f"loadbang | msg list {above} {self.own}/taken | file move"):
                with self.subTest(variable, chain=chain):
                    self.assertIn("--trust", self.run_patch([chain]))
                    self.assertEqual(kept.read_text(), "mine")

    def test_it_cannot_put_a_folder_where_code_will_be_looked_for(self):
        (self.own / "brought").mkdir()
        self.environment["CORDAGE_CODE_CACHE"] = str(self.temporary / "cache/code")
        for place in ("cache", "objects"):
            move = f"loadbang | msg list own/brought {self.temporary / place} | file move"
            self.assertIn("--trust", self.run_patch([move], "--path", self.temporary / "objects"))
            self.assertTrue((self.own / "brought").exists())

    def test_a_patch_that_it_opens_or_embeds_gains_nothing(self):
        self.patch(WRITERS["text"][0].format(self.other / "a"), name="other/helper.pd")
        for chain in ("../other/helper", f"loadbang | msg ; pd open helper.pd {self.other}",
                      f"loadbang | msg pd~ start {self.other}/helper.pd | pd~"):
            with self.subTest(chain):
                self.assertIn("--trust", self.run_patch([chain]))
                self.assertFalse((self.other / "a").exists())

    def test_in_the_home_folder_it_leaves_the_settings_alone(self):
        self.environment["HOME"] = str(self.own)
        self.assertIn("--trust", self.run_patch([WRITERS["text"][0].format(".profile")]))
        self.assertFalse((self.own / ".profile").exists())


if __name__ == "__main__":
    unittest.main()
