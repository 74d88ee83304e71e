"""`cordage render` as a part of other commands: pipes, arguments and GNU parallel."""

import os
import pty
import re
import subprocess
import unittest
from pathlib import Path

import numpy as np

from program import PROGRAM, ProgramTest, read_wave

MANUAL = Path(__file__).resolve().parents[2] / "docs"


class Batches(ProgramTest):
    def piped(self, patch, *arguments):
        return subprocess.run([PROGRAM, "render", patch, "-o", "-", "--duration", "0.1", *arguments], cwd=self.folder,
                              env=self.environment, check=True, capture_output=True, timeout=120)

    def test_a_pipe_gets_the_sound_and_nothing_else(self):
        patch = self.patch("osc~ 440 | *~ 0.5 | dac~", "loadbang | print hello")
        for arguments in ([], ["--format", "int16"], ["--normalize"]):
            done = self.piped(patch, *arguments)
            (self.folder / "piped.wav").write_bytes(done.stdout)
            np.testing.assert_array_equal(read_wave(self.folder / "piped.wav")[1], self.render(patch, *arguments))
            self.assertIn(b"hello: bang", done.stderr)
        np.testing.assert_array_equal(np.frombuffer(self.piped(patch, "--format", "raw").stdout, "<f4"),
                                      self.render(patch).ravel())
        self.assertEqual(self.piped(patch, "--format", "flac").stdout[:4], b"fLaC")

    def test_arguments_reach_the_patch(self):
        patch = self.patch("sig~ \\$1 | dac~", "loadbang | symbol \\$2 | print")
        self.assertEqual(self.render(patch, "--args", "-0.25 left")[0, 0], -0.25)
        self.assertEqual(self.piped(patch, "--args", "1 left").stderr, b"print: symbol left\n")

    def test_progress_shows_only_on_a_terminal(self):
        # Whatever the machine, the patch keeps it busy until 1.5 seconds have passed.
        patch = self.patch("loadbang | metro 1 | msg 2000 | until", "realtime | moses 1500", "msg ; pd quit",
                           cords=["0 0 4 0", "3 0 4 1", "5 1 6 0"])
        command = ["render", patch, "-o", "out.flac", "--duration", "600", "--channels", "1"]
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        subprocess.run([PROGRAM, *command], cwd=self.folder, stderr=terminal, check=True, timeout=120)
        os.close(terminal)
        self.assertRegex(os.read(screen, 4096).decode(), r"\d+%")
        self.assertEqual(self.cordage(*command).stderr, "")

    def recipe(self, word):
        blocks = re.findall(r"```sh\n(.*?)```", (MANUAL / "beyond-one-machine.md").read_text("utf-8"), re.DOTALL)
        (self.folder / "hosts").write_text("2/:\n")
        self.environment |= {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}", "HOME": str(self.folder)}
        return next(block for block in blocks if word in block)

    def test_the_manuals_folder_equals_local_renders(self):
        (self.folder / "pieces").mkdir()
        names = [self.patch(f"noise~ | lop~ {cutoff} | dac~", name=f"pieces/at {cutoff}.pd") for cutoff in (100, 900)]
        self.run_tool("sh", "-c", self.recipe("pieces/"))
        for name in names:
            np.testing.assert_array_equal(read_wave((self.folder / name).with_suffix(".wav"))[1],
                                          self.render(name, seconds=10))

    def test_the_manuals_sweep_equals_local_renders_and_resumes(self):
        recipe = self.recipe("synth.pd")
        self.patch("osc~ \\$1 | lop~ \\$2 | dac~", name="synth.pd")
        takes = {self.folder / f"take-{pitch}-{cutoff}.wav": f"{pitch} {cutoff}"
                 for pitch in (110, 220, 440) for cutoff in (500, 2000)}
        blocked, *others = takes
        blocked.mkdir()
        self.run_tool("sh", "-c", recipe, status=1)
        blocked.rmdir()
        stamps = [take.stat().st_mtime_ns for take in others]
        self.run_tool("sh", "-c", recipe)
        self.assertEqual([take.stat().st_mtime_ns for take in others], stamps)
        for take, arguments in takes.items():
            np.testing.assert_array_equal(read_wave(take)[1], self.render("synth.pd", "--args", arguments, seconds=10))

    def test_the_reference_in_the_manual_is_current(self):
        self.assertTrue(self.cordage("objects", "--markdown").stdout == (MANUAL / "objects.md").read_text("utf-8"),
                        "run: build/bin/cordage objects --markdown > docs/objects.md")


if __name__ == "__main__":
    unittest.main()
