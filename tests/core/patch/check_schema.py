#!/usr/bin/python3
"""Check the published schema against every patch in the repository, and against files that it must refuse."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[3]
SAMPLES = Path(__file__).with_name("samples")
SCHEMA = json.loads((ROOT / "resources/schema/patch.schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)
EMPTY = {"format": "cordage-patch", "version": 1}


class SchemaTest(unittest.TestCase):
    def test_schema_is_well_formed(self):
        Draft202012Validator.check_schema(SCHEMA)

    def test_accepts_our_patches(self):
        for folder in (SAMPLES, ROOT / "patches", ROOT / "abstractions"):
            for file in folder.rglob("*.json"):
                with self.subTest(file=file):
                    VALIDATOR.validate(json.loads(file.read_text()))

    def test_accepts_a_converted_pd_patch(self):
        with tempfile.TemporaryDirectory() as scratch:
            converted = Path(scratch, "everything.json")
            subprocess.run([os.environ["CORDAGE_PROGRAM"], "convert", SAMPLES / "everything.pd", converted], check=True)
            VALIDATOR.validate(json.loads(converted.read_text()))

    def test_refuses_faults(self):
        VALIDATOR.validate(EMPTY)
        for fault in ({"version": 2},
                      {"about": {"inlets": [{"name": "in", "messages": [{"description": "no usage"}]}]}},
                      {"boxes": [{"text": "no id"}]},
                      {"boxes": [{"id": "a", "at": [1]}]},
                      {"boxes": [{"id": "a", "type": "slider", "log": "yes"}]},
                      {"boxes": [{"id": "a", "type": "toggle", "background": "red"}]},
                      {"boxes": [{"id": "a", "type": "subpatch", "patch": {"boxes": [{}]}}]},
                      {"cords": [{"from": ["a", -1], "to": ["b", 0]}]}):
            with self.subTest(fault=fault):
                self.assertFalse(VALIDATOR.is_valid(EMPTY | fault))


if __name__ == "__main__":
    unittest.main()
