"""What ./run installs on each system. apt, dpkg, sudo and CMake are mocks, and the real ones are out of reach."""

import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from program import PROGRAM, read_wave

ROOT = Path(__file__).resolve().parents[2]
TOOLS = "bash cat cut dirname env fold getconf grep readlink sed sort tr xargs echo".split()

# One program plays them all. As on a new system, apt knows no package until it has been updated.
MOCK = f"""#!{sys.executable} -IS
import fnmatch, json, os, re, sys
name, words, path = os.path.basename(sys.argv[0]), sys.argv[1:], os.environ["SYSTEM"]
system = json.load(open(path))
offered = system["offered"] if system["updates"] else []
if name == "sudo":
    os.execvp(words[0], words)
elif name == "dpkg":
    print("amd64")
elif name == "dpkg-query":
    for package, _, architecture in (entry.partition(":") for entry in system["installed"]):
        if any(fnmatch.fnmatch(package, pattern) for pattern in words[2:]):
            print("installed", architecture or "amd64", package)
elif name == "apt-cache" and words[0] == "search":
    print("".join(package + " - text\\n" for package in offered if re.search(words[-1], package)), end="")
elif name == "apt-cache":
    print("clang\\n  Depends: clang-%d" % system["usual"]) if offered else sys.exit(100)
elif name == "apt-get":
    system["updates"] += words[0] == "update"
    system["installed"] += [word for word in words[1:] if word[0] != "-" and "=" not in word]
    json.dump(system, open(path, "w"))
"""


def toolchains(*versions):
    return [name.format(version) for version in versions for name in (
        "libllvm{}", "libllvm{}-dbgsym", "clang-{}", "clang-{}-doc", "clang-tidy-{}", "clang-format-{}")]


class RunTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.bin = self.folder / "bin"
        for folder in ("bin", "tools"):
            (self.folder / folder).mkdir()
        for script in ("run", "tools/packages.sh"):
            shutil.copy(ROOT / script, self.folder / script)
        for tool in TOOLS:
            (self.bin / tool).symlink_to(shutil.which(tool))
        for name in ("apt-get", "apt-cache", "dpkg", "dpkg-query", "sudo", "cmake"):
            (self.bin / name).write_text(MOCK)
            (self.bin / name).chmod(0o755)

    def system(self, release, offered=(), usual=0, installed=()):
        (self.folder / "os-release").write_text(release + "\n")
        (self.folder / "system.json").write_text(
            json.dumps({"offered": offered, "usual": usual, "installed": installed, "updates": 0}))

    def state(self):
        return json.loads((self.folder / "system.json").read_text())

    def call(self, script, *words, status=0):
        done = subprocess.run([self.folder / script, *words], capture_output=True, text=True, timeout=300, env={
            "PATH": self.bin, "SYSTEM": self.folder / "system.json", "CORDAGE_OS_RELEASE": self.folder / "os-release",
            "HOME": self.folder, "ASAN_OPTIONS": "detect_leaks=0"})
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def chosen(self):
        return {name for name in self.state()["installed"] if "llvm" in name or "clang" in name or "svg-plug" in name}

    def test_each_release_gets_the_versions_that_it_has(self):
        newer = ["qt6-svg-plugins"]
        for release, offered, usual, llvm, clang in [
                ("ID=debian", toolchains(13, 14, 15, 16, 19), 14, "15", 16),
                ("ID=debian", ["libllvm17t64", *toolchains(18, 19, 22), *newer], 19, "19", 19),
                ("ID=raspbian\nID_LIKE=debian", toolchains(9, 19, 21) + newer, 21, "21", 21),
                ('ID=linuxmint\nID_LIKE="ubuntu debian"', ["libllvm17t64", "clang-17", "clang-tidy-17"], 18,
                 "17t64", 17)]:
            with self.subTest(release=release, usual=usual):
                self.system(release, offered, usual)
                self.call("tools/packages.sh", "install", "lint", "fuzz")
                self.assertEqual(self.chosen(), {
                    f"libllvm{llvm}", f"clang-{clang}", f"libclang-rt-{clang}-dev", f"clang-tidy-{clang}",
                    f"clang-format-{clang}", *(set(newer) & set(offered))})
                self.assertEqual(self.call("tools/packages.sh", "names", "llvm").stdout, f"libllvm{llvm}\n")

    def test_what_is_installed_is_used_and_apt_is_then_left_alone(self):
        self.system("ID=ubuntu\nID_LIKE=debian", toolchains(18, 20), 18, ["libllvm14", "libllvm16:i386", "libllvm20"])
        self.call("run", "build")
        self.assertEqual(self.chosen(), {"libllvm14", "libllvm16:i386", "libllvm20"})
        before = self.state()
        self.assertLessEqual({"g++", "libjack-jackd2-dev"}, set(before["installed"]))
        self.call("run", "build")
        self.assertEqual(self.state(), before)

    def test_only_lint_and_fuzz_stop_for_want_of_a_version(self):
        self.system("ID=debian", toolchains(14), 14)
        self.assertIn("no LLVM 15 or later", self.call("run", "build").stderr)
        self.assertIn("g++", self.state()["installed"])
        self.assertIn("no Clang 16 or later", self.call("run", "lint", status=1).stderr)

    def test_other_systems_are_told_one_command(self):
        for release, command in [('ID="rocky"\nID_LIKE="rhel centos fedora"', "sudo dnf install gcc-c++ "),
                                 ("ID=manjaro\nID_LIKE=arch", "sudo pacman -S --needed gcc ")]:
            self.system(release)
            told = self.call("run", "build").stderr
            self.assertEqual((told.count(command), told.count("sudo"), told.count("untested")), (1, 1, 1))
            self.assertEqual((self.state()["updates"], self.state()["installed"]), (0, []))
        self.system("ID=void")
        self.assertIn("libhwy-dev", self.call("run", "build").stderr)

    def test_clang_is_the_oldest_that_will_do(self):
        self.system("ID=debian")
        self.assertEqual(self.call("tools/packages.sh", "program", "clang++").stdout, "clang++\n")
        for name in ("clang++-14", "clang++-19", "clang++-22"):
            (self.bin / name).symlink_to("cmake")
        self.assertEqual(self.call("tools/packages.sh", "program", "clang++").stdout, "clang++-19\n")

    @unittest.skipUnless(PROGRAM.with_name("cordage-editor").exists(), "pictures need the editor")
    def test_with_no_display_the_welcome_patch_is_rendered(self):
        self.system("ID=void")
        (self.folder / "build").mkdir()
        (self.folder / "build/bin").symlink_to(PROGRAM.parent)
        (self.folder / "patches").symlink_to(ROOT / "patches")
        told = self.call("run").stdout
        sound, picture = (self.folder / "build" / name for name in ("welcome.wav", "welcome.png"))
        self.assertIn(str(sound), told)
        self.assertIn(str(picture), told)
        self.assertGreater(abs(read_wave(sound)[1]).max(), 0.05)
        self.assertTrue(picture.read_bytes().startswith(b"\x89PNG"))


if __name__ == "__main__":
    unittest.main()
