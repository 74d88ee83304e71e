#!/usr/bin/python3
"""Runs the fuzz targets, one on each core, and reports what each has done and found."""

import argparse
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent.parent / "build-fuzz"
NAMES = sorted(folder.name for folder in (HERE / "corpus").iterdir() if folder.is_dir())


def start(name: str, seconds: int) -> subprocess.Popen[bytes]:
    # What the fuzzer learns stays in the build folder, for the next run.
    grown, finds = BUILD / "corpus" / name, BUILD / "finds" / name
    for folder in (grown, finds):
        folder.mkdir(parents=True, exist_ok=True)
    # Symbols are never freed, which would set off a search for leaks after most inputs. There is still one at the end.
    command = [str(BUILD / "cordage-fuzz"), f"-max_total_time={seconds}", "-max_len=4096", "-timeout=120",
               "-rss_limit_mb=2048", "-detect_leaks=0", "-print_final_stats=1", f"-artifact_prefix={finds}/",
               str(grown), str(HERE / "corpus" / name)]
    with (BUILD / f"{name}.log").open("wb") as log:
        return subprocess.Popen(command, env=os.environ | {"CORDAGE_FUZZ_TARGET": name}, stdout=log, stderr=log)


def finish(name: str, process: subprocess.Popen[bytes]) -> bool:
    _, status, usage = os.wait4(process.pid, 0)
    log = BUILD / f"{name}.log"
    text = log.read_text(errors="replace")
    runs, edges = (["0", *re.findall(pattern, text)][-1] for pattern in (r"executed_units: (\d+)", r" cov: (\d+)"))
    print(f"{name:8} {usage.ru_utime + usage.ru_stime:6.0f} s of CPU {int(runs):12,} inputs {int(edges):7,} edges  "
          + ("clean" if status == 0 else f"FAILED: see {log}"), flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run fuzz", description=__doc__)
    parser.add_argument("seconds", type=int, nargs="?", default=600, help="for each target; 600 if it is left out")
    parser.add_argument("targets", nargs="*", help=f"any of {', '.join(NAMES)}; all if none is named")
    options = parser.parse_args()
    if options.seconds < 1 or not set(options.targets) <= set(NAMES):
        parser.error(f"give a number of seconds, and then any of {', '.join(NAMES)}")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as cores:
        results = list(cores.map(lambda name: finish(name, start(name, options.seconds)), options.targets or NAMES))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
