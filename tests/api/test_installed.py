"""Installs the build, moves the tree, and uses it as a user and as a programmer would."""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/cli"))

from program import PROGRAM, ProgramTest, read_wave  # noqa: E402

BUILD = PROGRAM.parents[1]
HAS_EDITOR = "CORDAGE_EDITOR:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()

# Python opens a library privately, which is the hardest case for a compiled object.
PYTHON_HOST = """
import ctypes, sys
library, engine = ctypes.CDLL(sys.argv[1]), ctypes.c_void_p()
assert library.cordage_create(None, ctypes.byref(engine)) == 0
assert library.cordage_add_path(engine, sys.argv[2].encode()) == 0
assert library.cordage_open_file(engine, b"patch.pd", None, None) == 0
samples = (ctypes.c_float * 2)()
assert library.cordage_process(engine, None, samples, ctypes.c_size_t(1)) == 0
assert library.cordage_destroy(engine) == 0
print(samples[0])
"""


class InstalledTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run(["cmake", "--install", BUILD, "--prefix", scratch / "first"], check=True,
                       stdout=subprocess.DEVNULL)
        cls.prefix = (scratch / "first").rename(scratch / "moved here").resolve()
        cls.data = cls.prefix / "share/cordage"
        cls.examples = cls.prefix / "share/doc/cordage/examples"
        cls.library, = cls.prefix.glob("lib*/**/libcordage.so")

    def cordage(self, *arguments, status=0):
        return self.run_tool(self.prefix / "bin/cordage", *arguments, status=status)

    def build(self, example):
        self.run_tool("cmake", "-G", "Ninja", "-S", self.examples / example, "-B", example,
                      f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_C_FLAGS=-Wall -Wextra -Wpedantic -Werror",
                      "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Wpedantic -Werror")
        self.run_tool("cmake", "--build", example)
        return self.folder / example

    def test_it_renders_with_its_own_abstractions(self):
        welcome = self.data / "patches/welcome.json"
        self.assertGreater(self.render(welcome, "--strict", seconds=2).std(), 0.005)
        abstractions = (self.data / "abstractions").rename(self.data / "hidden")
        self.addCleanup(abstractions.rename, self.data / "abstractions")
        self.assertIn(str(self.data / "abstractions"), self.cordage("check", welcome, status=1).stderr)

    def test_nothing_in_it_points_back(self):
        for file in self.prefix.rglob("*"):
            self.assertTrue(file.resolve().is_relative_to(self.prefix), file)
            contents = file.read_bytes() if file.is_file() else b""
            if contents.startswith(b"\x7fELF"):
                contents = self.run_tool("readelf", "-d", file).stdout.replace(str(file), "").encode()
            for folder in (ROOT, BUILD, self.prefix.with_name("first")):
                self.assertNotIn(bytes(folder) + b"/", contents, file)

    def test_the_command_needs_no_qt_and_finds_its_audio_program(self):
        self.assertNotIn("Qt", self.run_tool("ldd", self.prefix / "bin/cordage").stdout)
        done = self.cordage("devices")
        self.assertEqual(("Audio outputs" in done.stdout, done.stderr), (True, ""))

    def test_the_library_exports_the_api_and_nothing_else(self):
        table = self.run_tool("nm", "-D", "--defined-only", self.library).stdout
        exported = {line.split()[-1].split("@")[0] for line in table.splitlines()} - {"CORDAGE_0"}
        header = (self.prefix / "include/cordage/cordage.h").read_text()
        self.assertEqual(exported, set(re.findall(r"^[\w *]+ (cordage_\w+)\(", header, re.MULTILINE)))

    def test_the_embedding_examples(self):
        built = self.build("embedding")
        welcome = self.data / "patches/welcome.json"
        self.run_tool(built / "render", welcome, "embedded.wav", 2.01)
        np.testing.assert_array_equal(read_wave(self.folder / "embedded.wav")[1], self.render(welcome, seconds=2.01))

        done = self.run_tool(built / "game", self.examples / "embedding/game.json", "game.wav")
        self.assertEqual(done.stderr, "")
        self.assertIn("the car is at", done.stdout)
        rate, sound = read_wave(self.folder / "game.wav")
        # The car alone is heard just before each coin. It passes from left to right, and is nearest at 3 seconds.
        (left, right), near, (later_left, later_right) = (
            sound[int(rate * (second - 0.2)):int(rate * second)].std(axis=0) for second in (0.5, 3.4, 5.5))
        self.assertGreater(left, right)
        self.assertGreater(later_right, later_left)
        self.assertGreater(near.max(), 3 * left)
        self.assertGreater(sound[rate // 2:rate * 6 // 10, 1].std(), 2 * right)

    def test_pkg_config(self):
        self.environment["PKG_CONFIG_PATH"] = str(self.library.parent / "pkgconfig")
        self.environment["LD_LIBRARY_PATH"] = str(self.library.parent)
        flags = shlex.split(self.run_tool("pkg-config", "--cflags", "--libs", "cordage").stdout)
        self.run_tool("cc", "-std=c99", self.examples / "embedding/render.c", "-o", "render", *flags)
        self.run_tool("./render", self.patch("sig~ 0.25 | dac~ 1"), "out.wav", 0.01)
        self.assertEqual(set(read_wave(self.folder / "out.wav")[1][:, 0]), {0.25})

    def test_the_sample_object_works_in_every_host(self):
        built = self.build("object")
        self.patch("sig~ 0.5 | fold~ 3.5 | dac~")
        self.assertEqual(set(self.render("patch.pd", "--path", built, "--strict")[:, 0]), {0.25})
        self.assertEqual(self.run_tool(sys.executable, "-c", PYTHON_HOST, self.library, built).stdout, "0.25\n")
        self.cordage("check", built / "fold~-help.json", "--path", built)
        if HAS_EDITOR:
            self.assertEqual(self.cordage("picture", "patch.pd", "-o", "patch.svg", "--path", built).stderr, "")
            self.assertIn("fold~", self.cordage("picture", "patch.pd", "-o", "patch.svg").stderr)

    def complete(self, *words):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); ' \
                 '_cordage cordage "${@: -1}" "${@: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}"'
        self.environment["PATH"] = f"{self.prefix}/bin:{self.environment['PATH']}"
        file = self.prefix / "share/bash-completion/completions/cordage"
        return set(self.run_tool("bash", "-c", script, "-", file, "cordage", *words).stdout.splitlines())

    def test_the_man_page_and_completion_have_every_option(self):
        self.environment |= {"MANWIDTH": "200", "LC_ALL": "C.UTF-8"}
        page = self.run_tool("man", "--warnings", "-l", self.prefix / "share/man/man1/cordage.1")
        self.assertEqual(page.stderr, "")
        commands = re.findall(r"^  (\w+)", self.cordage("--help").stdout.split("Commands:")[1], re.MULTILINE)
        self.assertIn("render", commands)
        self.assertLessEqual(set(commands), self.complete(""))
        for command in ([], *([name] for name in commands)):
            listed = re.findall(r"^  (-[\w,-]+)", self.cordage(*command, "--help").stdout, re.MULTILINE)
            options = set(",".join(listed).split(","))
            self.assertEqual(self.complete(*command, "-"), options)
            self.assertLessEqual(options, set(re.findall(r"-[\w-]+", page.stdout)))

    def test_completion_offers_values(self):
        for name in ("a b.pd", "a.json", "a.wav"):
            (self.folder / name).touch()
        self.assertEqual(self.complete("play", "a"), {"a b.pd", "a.json"})
        self.assertEqual(self.complete("render", "--input", "a."), {"a.json", "a.wav"})
        self.assertEqual(self.complete("render", "--jit", "o"), {"on", "off"})
        self.assertIn("osc~", self.complete("objects", "os"))

    @unittest.skipUnless(HAS_EDITOR, "the editor is not built")
    def test_the_desktop_files_are_valid(self):
        share = self.prefix / "share"
        entry = share / "applications/org.example.cordage.desktop"
        self.assertEqual(self.run_tool("desktop-file-validate", entry).stdout, "")
        self.run_tool("appstreamcli", "validate", "--no-net", share / "metainfo/org.example.cordage.metainfo.xml")
        self.assertTrue((share / "icons/hicolor/scalable/apps/org.example.cordage.svg").is_file())
        shutil.copytree(share / "mime", self.folder / "mime")
        self.run_tool("update-mime-database", "-n", self.folder / "mime")
        self.assertEqual(set((self.folder / "mime/types").read_text().split()),
                         set(re.search("MimeType=(.*);", entry.read_text())[1].split(";")))


if __name__ == "__main__":
    unittest.main()
