#!/usr/bin/python3
"""Make the corpus for the Pd that is installed, from Pd alone. Needs Debian's puredata64-core too.

It takes those patches of an older corpus that this Pd still has, and leaves out the probes on which Pd disagrees with
a second run of itself, or with its double-precision build. The list of patches that differ is left to be filled in.
"""

from __future__ import annotations

import argparse
import json
import platform
import shutil
import tempfile
from pathlib import Path

from engines import Pd, RenderFailed
from parity import Corpus, corpus_file, differences, prepare


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("older", type=Path, help="the corpus to take the names from")
    corpus = Corpus.load(parser.parse_args().older)
    machine = {"x86_64": "amd64", "aarch64": "arm64"}[platform.machine()]
    pd, double = Pd(), Pd("puredata64", "-I/usr/include/pd -DPD_FLOATSIZE=64", f".linux-{machine}-64.so")

    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(corpus.root, scratch, dirs_exist_ok=True, ignore_dangling_symlinks=True)
        for name in (name for name in corpus.unstable if Path(scratch, name).exists()):
            try:
                job, labels = prepare(pd, corpus, name, Path(scratch))
                first, *others = (engine.render(job) for engine in (pd, pd, double))
            except RenderFailed as failure:
                print(f"{name} is left out, because Pd fails: {failure}")
                continue
            unstable = {label for other in others for label in differences(first, other, labels, set())}
            rows.append(f"  {json.dumps(name)}: {json.dumps(sorted(unstable))}")
    head = json.dumps({"root": str(corpus.root), "seed": corpus.seed, "paths": list(map(str, corpus.paths))})
    patches = ",\n".join(rows)
    corpus_file(pd.version).write_text(f'{head[:-1]},\n "differ": [\n ],\n "patches": {{\n{patches}\n}}}}\n')


if __name__ == "__main__":
    main()
