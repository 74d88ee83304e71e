"""Includes point one way, and the editor knows the engine only through the protocol."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VALUES = ("core/protocol/", "core/patch/", "core/message/", "core/platform/")
# Plain values that the protocol shares with the folders below it.
SHARED = ("core/engine/object/Host.h", "core/io/AudioSettings.h", "core/io/midi/MidiSettings.h",
          "core/dsp/filters/PoleZero.h")
# The server is started in one place, and the program takes the options of `cordage`.
STARTERS = {"gui/model/ServerLink.cpp": "core/server/Server.h", "gui/main.cpp": "cli/CommandLine.h"}


def sources(*folders):
    files = [file for folder in folders for file in (ROOT / folder).rglob("*") if file.suffix in (".h", ".cpp")]
    assert files, folders
    return sorted(file.relative_to(ROOT).as_posix() for file in files)


def includes(name):
    found = re.findall(r'^\s*#\s*include\s*([<"])([^">]+)', (ROOT / name).read_text(), re.MULTILINE)
    return [header for mark, header in found if mark == '"' or (ROOT / header).is_file()]


def strays(names, allowed):
    return [f"{name} includes {header}" for name in names for header in includes(name)
            if (".." in header or not header.startswith(allowed)) and STARTERS.get(name) != header]


class Includes(unittest.TestCase):
    def test_the_editor_includes_only_values(self):
        self.assertEqual(strays(sources("gui"), ("gui/", *VALUES)), [])

    def test_those_lead_no_further(self):
        self.assertEqual(strays([*sources("core/protocol"), "core/server/Server.h"], VALUES + SHARED), [])
        self.assertEqual(strays([*sources("core/patch", "core/message"), *SHARED], VALUES[1:]), [])

    def test_the_check_sees_a_stray(self):
        self.assertIn("core/server/Server.cpp includes objects/Builtins.h", strays(sources("core/server"), VALUES))

    def test_only_tests_reach_into_the_engine(self):
        naming = [name for name in sources("gui", "cli", "api")
                  if re.search(r"reachIntoEngineForTest|\bEngine\s*[&*]" if name.startswith("gui/") else "reachInto",
                               (ROOT / name).read_text())]
        self.assertEqual(naming, [])

    def test_the_server_has_no_qt(self):
        self.assertEqual([name for name in sources("core") if "#include <Q" in (ROOT / name).read_text()], [])


# A folder of core includes only those that are listed for it, and whatever they may.
BELOW = {
    "platform": [], "message": [], "dsp": ["platform"], "patch": ["message", "platform"], "formula": ["dsp", "message"],
    "io": ["patch"], "drivers": ["io"], "engine": ["drivers", "formula"], "protocol": ["patch"],
    "server": ["engine", "protocol"],
}
# The engine is one library whose sources call each other, but its headers too point one way, down this list.
ENGINE_HEADERS = ["hosts/", "files/", "compiled/", "data/", "signal/", "canvas/", "", "object/"]
SYSTEM = re.compile(r"#include <(sys/|linux/|(unistd|dlfcn|pthread|sched|fcntl|spawn|poll|netdb|malloc|fnmatch)\.h)")


def reach(folder):
    return {folder}.union(*map(reach, BELOW[folder]))


def engine_level(name):
    within = name.removeprefix("core/engine/")
    return ENGINE_HEADERS.index(within[:within.find("/") + 1])


class Layers(unittest.TestCase):
    def test_no_include_points_upward(self):
        self.assertEqual(sorted(BELOW), sorted(path.name for path in (ROOT / "core").iterdir() if path.is_dir()))
        for folder in BELOW:
            allowed = tuple(f"core/{each}/" for each in reach(folder))
            allowed += {"protocol": SHARED, "server": ("objects/",)}.get(folder, ())
            self.assertEqual(strays(sources(f"core/{folder}"), allowed), [])
        below = tuple(f"core/{each}/" for each in reach("engine"))
        self.assertEqual(strays(sources("objects"), ("objects/", "core/protocol/views/", *below)), [])

    def test_nor_does_one_between_the_engines_headers(self):
        self.assertEqual([f"{name} includes {header}" for name in sources("core/engine") if name.endswith(".h")
                          for header in includes(name)
                          if header.startswith("core/engine/") and engine_level(header) < engine_level(name)], [])

    def test_only_the_platform_and_programs_call_the_system(self):
        calling = [name for name in sources("core", "objects", "api", "gui")
                   if SYSTEM.search((ROOT / name).read_text())]
        self.assertIn("core/platform/Memory.cpp", calling)
        self.assertEqual([name for name in calling if not name.startswith("core/platform/")
                          and not name.endswith("/main.cpp")], [])


if __name__ == "__main__":
    unittest.main()
