"""The editor knows the engine only through the protocol."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
VALUES = ("core/protocol/", "core/patch/", "core/message/")
# Plain values that the protocol shares with the folders below it.
SHARED = ("core/engine/object/Host.h", "core/io/AudioSettings.h", "core/io/midi/MidiSettings.h", "core/dsp/filters/PoleZero.h")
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


if __name__ == "__main__":
    unittest.main()
