#!/usr/bin/python3
"""Writes docs/library.md and its pictures from the `about` of each example and abstraction.

The pictures need a built editor, and ImageMagick to reduce their colours.
"""

from __future__ import annotations

import argparse
import itertools
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/library.md"
PICTURES = ROOT / "resources/pictures"

INTRODUCTION = """\
# The library

Cordage comes with {examples} examples and {abstractions} [abstractions](#abstractions). An example opens as a copy
from the library (Shift+F2) or the Examples menu, and plays as soon as DSP is on. The folders read as a course.

`tools/gallery.py` writes this page from each file's [`about`](file-format.md#about).
"""

CONVENTIONS = """\
## Conventions

| Subject | Convention |
|---|---|
| Ports | Signals come first, left before right. |
| Stereo | An effect takes it as a cord to each inlet, or as one two-channel cord to the left inlet. |
| Parameters | Each is a message `NAME VALUE` to the leftmost inlet. A panel, if there is one, follows it. |
| Arguments | The main parameters, in order. One that is left out has a default. |
| Notes | A note is `PITCH VELOCITY`, and velocity 0 ends it. |
| Time and pitch | Times are in ms, tempos in beats a minute, frequencies in Hz and pitches in MIDI. |
| Levels | Gains are in dB, with 0 as unity. Only `output~` keeps Pd's scale, where that is 100. |
| Ranges | Mix and feedback run from 0 to 1, and pan from -1 to 1. |
| Copies | Every name inside starts with `$0-`, so any number of copies can run. |
"""


def examples() -> list[Path]:
    return sorted(ROOT.glob("patches/*.json")) + sorted(ROOT.glob("patches/[0-9]*/*.json"))


def about(file: Path) -> dict[str, Any]:
    fields: dict[str, Any] = json.loads(file.read_text(encoding="utf-8"))["about"]
    return fields


def escaped(text: str) -> str:
    """For a table cell. Code spans stay as they are."""
    return re.sub(r"(`[^`|]+`)|[\\`*_|<\[$]", lambda found: found[1] or "\\" + found[0], text)


def heading(folder: Path) -> str:
    number, _, name = folder.name.partition("-")
    if not name:
        return "Welcome"
    return f"{int(number)}. {'IFL' if name == 'ifl' else name.replace('-', ' ').capitalize()}"


def picture_of(example: Path) -> Path:
    return PICTURES / f"{example.parent.name.partition('-')[0]}-{example.stem}.png"


def example_row(example: Path) -> str:
    fields, picture = about(example), picture_of(example).relative_to(ROOT)
    note = " It needs live input." if fields.get("liveInput") else ""
    return (f'| <img src="../{picture}" width="420" alt="{example.stem}"> '
            f"| **[{escaped(fields['title'])}](../{example.relative_to(ROOT)})**<br>"
            f"{escaped(fields['summary'])}{note} |")


def abstraction_row(file: Path) -> str:
    fields = about(file)
    usage = " ".join([file.stem, *(argument["name"].upper() for argument in fields.get("arguments", []))])
    return f"| {fields['family']} | [`{usage}`](../{file.relative_to(ROOT)}) | {escaped(fields['summary'])} |"


def page() -> str:
    abstractions = sorted(ROOT.glob("abstractions/*.json"), key=lambda file: (about(file)["family"], file.stem))
    lines = [INTRODUCTION.format(examples=len(examples()), abstractions=len(abstractions))]
    for folder, files in itertools.groupby(examples(), key=lambda file: file.parent):
        lines += [f"## {heading(folder)}", "", "| Patch | What it shows |", "|---|---|", *map(example_row, files), ""]
    lines += ["## Abstractions", "", "Type one into a box, as you would any object. F1 gives its ports and messages.",
              "", "| Family | Box | What it does |", "|---|---|---|", *map(abstraction_row, abstractions), ""]
    return "\n".join([*lines, CONVENTIONS])


def draw(example: Path, program: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        full = Path(scratch, "full.png")
        subprocess.run([program, "picture", example, "-o", full, "--scale", "1", "--after", "2.1", "--no-settings"],
                       check=True)
        subprocess.run(["convert", full, "-strip", "+dither", "-colors", "48", "-quality", "90",
                        f"PNG8:{picture_of(example)}"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/cordage")
    parser.add_argument("--redraw", action="store_true", help="also draw pictures that are newer than their patch")
    arguments = parser.parse_args()

    PAGE.write_text(page(), encoding="utf-8")
    PICTURES.mkdir(parents=True, exist_ok=True)
    for stale in set(PICTURES.glob("*.png")) - set(map(picture_of, examples())):
        stale.unlink()
    for example in examples():
        picture = picture_of(example)
        if arguments.redraw or not picture.exists() or picture.stat().st_mtime < example.stat().st_mtime:
            draw(example, arguments.program)


if __name__ == "__main__":
    main()
