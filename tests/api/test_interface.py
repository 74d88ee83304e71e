"""The headers that compiled objects compile against must not change unless the interface's version does."""

import hashlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RECORD = Path(__file__).with_name("interface-versions.txt")
ENTRY = "core/engine/compiled/CompiledObjectEntry.h"
VERSION = re.compile(r"#define CORDAGE_INTERFACE_VERSION (\d+)")
TOKEN = re.compile(r'''//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\w+|[^\s\\])''', re.DOTALL)


def tokens(text):
    """Comments and layout do not count."""
    return [token for token in TOKEN.findall(VERSION.sub("", text)) if token]


def digest():
    texts, unread = {}, ["api/include/cordage/object.h"]
    while unread:
        header = unread.pop()
        if header not in texts:
            texts[header] = (ROOT / header).read_text()
            unread += re.findall(r'^#include "(.+)"', texts[header], re.MULTILINE)
    return hashlib.sha256(repr([tokens(texts[header]) for header in sorted(texts)]).encode()).hexdigest()[:16]


class InterfaceTest(unittest.TestCase):
    def test_the_headers_are_those_of_their_version(self):
        version = int(VERSION.search((ROOT / ENTRY).read_text())[1])
        record = [line.split() for line in RECORD.read_text().splitlines() if not line.startswith("#")]
        self.assertEqual([int(number) for number, _ in record], list(range(1, len(record) + 1)))
        following = len(record) + 1
        self.assertEqual(record[-1], [str(version), digest()],
                         f"\nThe object interface has changed. Set CORDAGE_INTERFACE_VERSION in {ENTRY} to "
                         f"{following}, and add the line `{following} {digest()}` to {RECORD.relative_to(ROOT)}.")

    def test_only_code_counts_as_a_change(self):
        self.assertEqual(tokens("int a; // one\n"), tokens("/* two */ int\na ;"))
        self.assertNotEqual(tokens("int a; int b;"), tokens("int b; int a;"))
        self.assertNotEqual(tokens('f("//a");'), tokens('f("//b");'))


if __name__ == "__main__":
    unittest.main()
