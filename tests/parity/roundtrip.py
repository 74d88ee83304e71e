#!/usr/bin/python3
"""Take Pd's example and help patches from .pd to JSON to .pd to JSON, and check that nothing is lost.

The two JSON files must be identical. Pd must see the same boxes and ports in the rewritten .pd as in the original,
and must write the same text when it saves each of them.
"""

from __future__ import annotations

import argparse
import difflib
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from engines import Job, Pd, RenderFailed
from parity import Corpus, load_corpus

# Very old widgets set an unused bit beside `init`. Pd carries it along, and Cordage drops it.
UNUSED_BIT = re.compile(r"^(#X obj \S+ \S+ (?:tgl|cnv) .*) 1\.04858e\+06", re.M)


def convert(cordage: Path, source: Path, target: Path) -> str:
    subprocess.run([cordage, "convert", source, target], check=True, capture_output=True, text=True)
    return target.read_text()


def boxes_in_pd(pd: Pd, corpus: Corpus, patch: Path) -> str:
    listing = patch.with_suffix(".boxes")
    pd.render(Job(patch, 0, paths=corpus.paths, timeout=10), boxes=listing)
    return listing.read_text()


def saved_by_pd(pd: Pd, patch: Path) -> str:
    saved = patch.with_name(f"saved-{patch.name}")
    subprocess.run([pd.binary, "-nogui", "-batch", "-noprefs", "-nomidi", "-noaudio", "-noloadbang",
                    "-open", patch.name, "-send", f"pd-{patch.name} savetofile {saved.name} .; pd quit"],
                   cwd=patch.parent, check=True, capture_output=True, timeout=20)
    return UNUSED_BIT.sub(r"\1 0", saved.read_text(errors="replace"))


def first_difference(before: str, after: str) -> str:
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0, lineterm="")
    return " | ".join(line[:200] for line in list(lines)[3:5])


def judge(pd: Pd, cordage: Path, corpus: Corpus, original: Path) -> str:
    """What went wrong, or nothing."""
    rewritten = original.with_name(f"rewritten-{original.name}")
    try:
        first = convert(cordage, original, original.with_suffix(".first.json"))
        convert(cordage, original.with_suffix(".first.json"), rewritten)
        pairs = {"JSON": (first, convert(cordage, rewritten, original.with_suffix(".second.json"))),
                 "boxes": (boxes_in_pd(pd, corpus, original), boxes_in_pd(pd, corpus, rewritten)),
                 "saved by Pd": (saved_by_pd(pd, original), saved_by_pd(pd, rewritten))}
    except (subprocess.SubprocessError, RenderFailed, OSError) as failure:
        return str(failure)
    return "; ".join(f"{check}: {first_difference(before, after)}"
                     for check, (before, after) in pairs.items() if before != after)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cordage", type=Path, help="the cordage executable")
    parser.add_argument("--only", default="", metavar="REGEX", help="patches whose name matches")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave every stage of every patch here")
    parser.add_argument("--corpus", type=Path, help="by default, that of the Pd that is installed")
    options = parser.parse_args()

    pd = Pd()
    corpus = load_corpus(pd, options.corpus)
    names = [name for name in corpus.unstable if re.search(options.only, name)]
    if not names:
        parser.error("no patch matches --only")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        workspace = (options.keep or Path(scratch)).resolve()
        shutil.copytree(corpus.root, workspace, dirs_exist_ok=True, ignore_dangling_symlinks=True)
        problems = list(pool.map(lambda name: judge(pd, options.cordage.resolve(), corpus, workspace / name), names))
    for name, problem in zip(names, problems):
        if problem:
            print(f"{name}: {problem}")
    print(f"{problems.count('')} of {len(names)} patches come back unchanged")
    return 1 if any(problems) else 0


if __name__ == "__main__":
    sys.exit(main())
