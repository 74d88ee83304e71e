#!/usr/bin/python3
"""Measures Cordage beside Pd on the workloads of tests/parity, and prints their tables in docs/performance.md."""

from __future__ import annotations

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "parity"))

from agreement import signal_difference  # noqa: E402
from engines import RATE, Cordage, Job, Pd  # noqa: E402
from speed import COMPARED_SECONDS, LOAD_ONLY, TOLERANCE_DB, cost  # noqa: E402
from workloads import WORKLOADS, Patch, Workload  # noqa: E402

LARGE = 10
THREADED = ("additive", "subtractive", "filterbank")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Bench:
    program: Path
    folder: Path
    rounds: int
    workloads: list[Workload]

    @property
    def output(self) -> Path:
        return self.folder / "out.wav"

    def once(self, patch: Path, duration: float, *options: str, **env: str) -> Run:
        self.output.unlink(missing_ok=True)
        command = [str(self.program), "render", str(patch), "-o", str(self.output), "--strict", "--no-settings",
                   "--rate", str(RATE), "--duration", f"{duration:g}", *options]
        if "--threads" not in options:
            command += ["--threads", "1"]
        # A child's peak memory begins at its parent's, so it needs a parent that is smaller than Python.
        memory = self.folder / "memory"
        started = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", memory, *command], env=os.environ | env, check=True)
        return Run(time.perf_counter() - started, int(memory.read_text()) / 1024)

    def best(self, patch: Path, duration: float, *options: str, **env: str) -> Run:
        """A first run, which is not counted, fills the code cache unless that is turned off."""
        self.once(patch, LOAD_ONLY, *options, *(() if "--jit" in options else ("--jit", "wait")), **env)
        return min((self.once(patch, duration, *options, **env) for _ in range(self.rounds)), key=lambda r: r.seconds)

    def sound_time(self, patch: Path, duration: float, *options: str, **env: str) -> float:
        """Without start-up; or for a workload with no sound, the start-up itself."""
        startup = self.best(patch, LOAD_ONLY, *options, **env).seconds
        return self.best(patch, duration, *options, **env).seconds - startup if duration else startup


def name_of(workload: Workload) -> str:
    return workload.build.__name__


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def times(ratios: Iterable[float]) -> list[str]:
    return [f"{ratio:.1f}" for ratio in ratios]


def against_pd(bench: Bench) -> None:
    settings: dict[str, tuple[tuple[str, ...], dict[str, str]]] = {
        "JIT": ((), {}),
        "JIT, first run": ((), {"CORDAGE_CODE_CACHE": ""}),
        "no JIT": (("--jit", "off"), {}),
        "AVX2, JIT": ((), {"CORDAGE_SIMD": "avx2"}),
        "AVX2, no JIT": (("--jit", "off"), {"CORDAGE_SIMD": "avx2"}),
    }
    heading("Workload", "Pd, seconds", *settings)
    pd, table = Pd(), []
    for workload in bench.workloads:
        patch = workload.write(bench.folder)
        if workload.seconds:
            sounds = (each.render(Job(patch, COMPARED_SECONDS)).audio[:, 0] for each in (pd, Cordage(bench.program)))
            if wrong := signal_difference(next(sounds), next(sounds), TOLERANCE_DB):
                sys.exit(f"{name_of(workload)} does not sound as it does in Pd: {wrong}")
        theirs = min(cost(pd, patch, workload.seconds) for _ in range(bench.rounds))
        table.append([theirs / bench.sound_time(patch, workload.seconds, *options, **env)
                      for options, env in settings.values()])
        row(name_of(workload), f"{theirs:.2f}", *times(table[-1]))
    row("geometric mean", "", *times(map(statistics.geometric_mean, zip(*table))))


def threads(bench: Bench) -> None:
    heading("Workload", "Same bits", "Two threads over one", f"The same at {LARGE} times the size")
    for workload in bench.workloads:
        gains, sounds = [], set()
        for scale in (1, LARGE) if name_of(workload) in THREADED else (1,):
            patch, spent = workload.write(bench.folder, scale), []
            # Long enough for a difference of 5% to show.
            pace = max(bench.sound_time(patch, workload.seconds), 0.01)
            duration = round(workload.seconds * max(1, 0.5 / pace))
            for count in ("1", "2"):
                spent.append(bench.sound_time(patch, duration, "--threads", count))
                sounds.add((scale, hash(bench.output.read_bytes())))
            gains.append(f"{spent[0] / spent[1]:.2f}")
        row(name_of(workload), "yes" if len(sounds) == len(gains) else "NO", *[*gains, ""][:2])


def growth(bench: Bench) -> None:
    heading("Workload", "Memory, MB", f"Time at {LARGE} times the size", "Memory at that size")
    for workload in bench.workloads:
        small, large = (bench.best(workload.write(bench.folder, scale), workload.seconds / 2 or LOAD_ONLY)
                        for scale in (1, LARGE))
        row(name_of(workload), f"{small.megabytes:.0f}",
            *times([large.seconds / small.seconds, large.megabytes / small.megabytes]))


def startup(bench: Bench) -> None:
    patch = Patch()
    patch.box("dac~", patch.box("*~ 0.1", patch.box("osc~ 440")))
    patch.save(bench.folder / "small.pd")
    runs = [bench.once(bench.folder / "small.pd", LOAD_ONLY).seconds for _ in range(20)]
    print(f"\nA small render takes {1000 * statistics.median(runs):.0f} ms from start to exit.")


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        "speed": against_pd, "threads": threads, "growth": growth, "startup": startup}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=list(parts), help="only this table; may be repeated")
    parser.add_argument("--only", default="", metavar="REGEX", help="workloads whose name matches")
    parser.add_argument("--rounds", type=int, default=3, help="the best of this many counts")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "bin" / "cordage")
    options = parser.parse_args()
    chosen = [workload for workload in WORKLOADS if re.search(options.only, name_of(workload))]
    if not chosen:
        parser.error("no workload matches --only")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CORDAGE_CODE_CACHE"] = str(Path(scratch, "code"))
        for part in options.part or parts:
            parts[part](Bench(options.program.resolve(), Path(scratch), options.rounds, chosen))


if __name__ == "__main__":
    main()
