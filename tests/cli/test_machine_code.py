"""Whatever keeps machine code from being made or cached is told, and changes no sample."""

import os
import platform
import unittest

import numpy as np

from program import ProgramTest


class MachineCodeTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "code"
        self.environment["CORDAGE_CODE_CACHE"] = str(self.cache)
        self.tone = self.patch("osc~ 440 | lop~ 900 | dac~ 1")

    def profile(self, jit="wait"):
        return self.cordage("render", self.tone, "-o", "out.wav", "--duration", 0.1, "--profile", "--jit", jit).stdout

    def assert_told(self, text):
        self.assertRegex(self.cordage("--version").stdout, text)
        self.assertRegex(self.profile(), text)

    def test_it_is_in_use(self):
        self.assert_told(r"Machine code is made for (AVX-512|AVX2|SSE4|NEON), by \S*libLLVM\S+\.\n")
        self.assertIn("1 of 1 loops", self.profile())
        self.assertIn("because of --jit off", self.profile("off"))

    def test_a_missing_or_unsuitable_library_is_named(self):
        expected = self.render(self.tone, "--jit", "off")
        for library, cause in (("./absent.so", "absent.so: cannot open"), ("libm.so.6", "libm.so.6 has no LLVM")):
            self.environment["CORDAGE_LLVM"] = library
            self.assert_told(f"Machine code cannot be made, because .*{cause}")
            self.assertIn("0 of 1 loops", self.profile())
            np.testing.assert_array_equal(self.render(self.tone, "--jit", "wait"), expected)

    def test_cached_code_needs_no_llvm(self):
        self.profile()
        self.environment["CORDAGE_LLVM"] = "./absent.so"
        self.assertIn("1 of 1 loops", self.profile())

    @unittest.skipUnless(platform.machine() == "x86_64", "only there is the instruction set a choice")
    def test_scalars_get_none(self):
        self.environment["CORDAGE_SIMD"] = "scalar"
        self.assert_told("cannot be made, because CORDAGE_SIMD is scalar")

    def test_a_cache_that_cannot_be_used_is_named(self):
        self.cache.mkdir()
        self.cache.chmod(0o777)
        self.assert_told("not cached, because others can write to .*/code")
        self.assertEqual(list(self.cache.iterdir()), [])
        self.environment["CORDAGE_CODE_CACHE"] = str(self.folder / self.tone / "code")
        self.assert_told("not cached, because .*/code cannot be made")

    def test_anything_in_place_of_a_cached_file_is_a_miss(self):
        expected = self.render(self.tone, "--jit", "wait")
        [file] = self.cache.iterdir()
        whole = file.read_bytes()

        def make_huge(path):
            path.touch()
            os.truncate(path, 1 << 36)

        for spoil in (os.mkdir, os.mkfifo, make_huge, lambda path: path.symlink_to(path), lambda path: path.touch()):
            file.unlink()
            spoil(file)
            np.testing.assert_array_equal(self.render(self.tone, "--jit", "wait"), expected)
            self.assertEqual(file.read_bytes(), whole)
        file.unlink()
        (file / "inner").mkdir(parents=True)
        self.assertIn("1 of 1 loops", self.profile())


if __name__ == "__main__":
    unittest.main()
