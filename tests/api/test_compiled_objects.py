"""Compiled objects in the `cordage` command: that they work as built-in objects do, and which are refused."""

import json
import re
import shutil
import sys
import unittest
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))

from program import PROGRAM, ProgramTest  # noqa: E402

BUILT = PROGRAM.parents[1] / "tests/plugins"
PROBE = "probe~.cordage.so"
RAN = "probe~ has run"


class CompiledObjectTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.environment["PROBE_ANNOUNCES"] = "1"
        self.own = self.folder / "own"
        shutil.copytree(BUILT, self.own)

    def attempt(self, *options, status=0):
        return self.cordage("render", "patch.pd", "-o", "out.wav", "--duration", 0.1, "--strict", *options,
                            status=status)

    def test_a_kernel_gives_the_same_samples_on_every_path(self):
        self.patch("phasor~ 10 | -~ 0.5 | fold~ 9 | dac~ 1", "dac~ 2", cords=["1 0 4 0"])
        takes = [self.render("patch.pd", "--path", "own", "--strict", "--jit", jit) for jit in ("off", "wait")]
        folded, ramp = takes[0].T
        np.testing.assert_allclose(folded, np.arcsin(np.sin(9 * ramp * np.pi / 2)) * 2 / np.pi, atol=2e-6)
        self.assertGreater(np.ptp(ramp), 0.99)
        np.testing.assert_array_equal(*takes)

    def test_it_shares_selectors_arrays_services_and_clocks_with_the_engine(self):
        self.patch("probe~", "r ask | probe~ | dac~ 1", "route bang list float | print bang", "print", "table t 37",
                   cords=["2 1 4 0", "4 1 6 0", "4 2 6 0"])
        done = self.attempt("--path", "own", "--send", "ask bang, 1 2 3, size t, after 10")
        self.assertEqual(done.stdout.splitlines(), ["print: 2", "print: 1 2 3", "print: 37", "bang: bang"])
        self.assertEqual(set(self.render("patch.pd", "--path", "own")[:, 0]), {2})

    def test_its_arguments_are_checked(self):
        self.patch("probe~ -1", "probe~ word")
        errors = self.attempt("--path", "own", status=1).stderr
        self.assertIn("[probe~ -1]: the argument is negative", errors)
        self.assertIn("argument 1 (any) must be a number", errors)

    def test_it_is_in_the_reference(self):
        self.assertRegex(self.cordage("objects", "--path", "own").stdout, r"compiled objects\n  fold~ +A wave folder")
        entry = json.loads(self.cordage("objects", "fold~", "--json", "--path", "own").stdout)
        self.assertEqual([inlet["name"] for inlet in entry["inlets"]], ["in", "drive"])
        self.cordage("objects", "fold~", status=1)

    def test_an_abstraction_of_the_same_name_wins(self):
        self.patch("loadbang | print abstraction", name="probe~.pd")
        self.patch("probe~")
        self.assertEqual(self.attempt("--path", "own").stdout, "abstraction: bang\n")

    def test_another_interface_is_refused_before_any_code_runs(self):
        self.patch("probe~")
        self.assertIn(RAN, self.attempt("--path", "own").stderr)
        ours = int(re.search(r"plug-in interface (\d+)", self.cordage("--version").stdout)[1])
        other = ours + 1 if ours % 10 != 9 else ours - 1
        original = (self.own / PROBE).read_bytes()
        (self.own / PROBE).write_bytes(original.replace(b"for interface %d" % ours, b"for interface %d" % other))
        for errors in (self.attempt("--path", "own", status=1).stderr, self.cordage("objects", "--path", "own").stderr):
            self.assertRegex(errors,
                             rf"compiled object 'probe~' .*built for interface {other}, .* has interface {ours}")
            self.assertNotIn(RAN, errors)

    def test_other_bad_files_are_refused_by_name(self):
        original = (self.own / PROBE).read_bytes()
        for name, contents, cause in (("empty", b"", "not a compiled object"),
                                      ("words", b"hello", "not a compiled object"),
                                      ("short", original[:len(original) // 2], "cut short"),
                                      ("headless", bytes(64) + original[64:], "ELF"),
                                      ("renamed", original, "must be called probe~.cordage.so")):
            with self.subTest(name):
                (self.own / f"{name}.cordage.so").write_bytes(contents)
                self.patch(name)
                self.assertRegex(self.attempt("--path", "own", status=1).stderr, f"compiled object '{name}' .*{cause}")

    def test_a_patch_cannot_load_native_code_of_its_own(self):
        (self.folder / "empty").mkdir()
        self.patch("probe~", name="inner.pd")
        for chains in (["declare -path own", "probe~"],
                       ["own/probe~"],
                       ["../own/probe~"],
                       [f"{self.own}/probe~"],
                       [f"loadbang | msg ; pd add-to-path {self.own} ; pd-patch.pd obj 0 0 probe~"],
                       ["loadbang | msg pd~ start -path own inner.pd | pd~"]):
            with self.subTest(chains):
                self.patch(*chains)
                errors = self.attempt("--path", "empty", status=1).stderr
                self.assertIn(f"{PROBE} is native code", errors)
                self.assertNotIn(RAN, errors)

    def test_one_beside_the_patch_gives_way_to_the_users_own(self):
        shutil.copy(self.own / PROBE, self.folder)
        self.patch("probe~")
        errors = self.attempt(status=1).stderr
        self.assertIn(f"{PROBE} is native code", errors)
        self.assertNotIn(RAN, errors)
        (self.folder / PROBE).write_bytes(b"not the one that loads")
        self.assertIn(RAN, self.attempt("--path", "own").stderr)

    def test_the_users_folders_reach_into_a_subprocess(self):
        self.patch("probe~", name="inner.pd")
        self.patch("loadbang | msg pd~ start inner.pd | pd~")
        self.assertIn(RAN, self.attempt("--path", "own").stderr)


if __name__ == "__main__":
    unittest.main()
