#!/usr/bin/python3
"""Captures a steady sine from JACK while SoakBenchmark edits around it, and counts the samples that are wrong."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "cli"))

from program import read_wave  # noqa: E402

LEAD_IN = 60
SINE = """#N canvas 0 0 400 300 10;
#X obj 0 0 osc~ 441.3; #X obj 0 0 *~ 0.5; #X obj 0 0 dac~ 1;
#X obj 0 0 r filer; #X obj 0 0 soundfiler; #X obj 0 0 table sound;
#X connect 0 0 1 0; #X connect 1 0 2 0; #X connect 3 0 4 0;
"""


@contextmanager
def running(*command: object, **options: object) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen([str(word) for word in command], text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def places(part: np.ndarray, whole: np.ndarray) -> list[int]:
    """The capture has 32-bit integers, so its steps are 2^-31."""
    starts = np.flatnonzero(np.abs(whole[:len(whole) - len(part)] - part[0]) <= 2 ** -31)
    return [int(start) for start in starts if np.abs(whole[start:start + len(part)] - part).max() <= 2 ** -31]


def wrong_samples(heard: np.ndarray, rendered: np.ndarray) -> int:
    """Also says what happens at the first of them."""
    starts = places(heard[:4096], rendered[:len(rendered) - len(heard) + 4096])
    if not starts:
        return len(heard)
    wrong = np.flatnonzero(np.abs(rendered[starts[0]:starts[0] + len(heard)] - heard) > 2 ** -31)
    if len(wrong) > 0:
        first = int(wrong[0])
        shifts = [place - starts[0] - first for place in places(heard[first:first + 64], rendered)]
        shift = min(shifts, key=abs, default=0)
        kind = "silence" if not heard[first:first + 64].any() else f"a jump of {shift} frames" if shift else "noise"
        print(f"The first fault is {kind}, at frame {first}.")
    return len(wrong)


def soak(build: Path, folder: Path, period: int, latency: float, seconds: int) -> bool:
    (folder / "sine.pd").write_text(SINE)
    (folder / "alsa.conf").write_text("pcm.none { type hw; card 31 }\n")
    server = f"cordage-soak-{period}"
    os.environ |= {"JACK_DEFAULT_SERVER": server, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1",
                   "ALSA_CONFIG_PATH": str(folder / "alsa.conf")}
    for name, length in (("sound.wav", 60), ("rendered.wav", seconds + LEAD_IN)):
        subprocess.run([build / "bin" / "cordage", "render", folder / "sine.pd", "-o", folder / name,
                        "--duration", str(length), "--channels", "1", "--no-settings"], check=True)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    # A server that waits for its clients loses nothing itself, so every wrong sample is ours. It also hides a late
    # callback from the capture, so SoakBenchmark counts those.
    with running("jackd", "--name", server, "--sync", "-d", "dummy", "--period", period, **quiet):
        subprocess.run(["jack_wait", "--wait", "--timeout", "20"], check=True, **quiet)
        with running(build / "tests" / "SoakBenchmark", folder, seconds + 2, latency,
                     stdin=subprocess.PIPE, stdout=subprocess.PIPE) as patcher:
            if patcher.stdout.readline() != "ready\n":
                sys.exit("SoakBenchmark could not begin")
            with running("jack_rec", "-f", folder / "heard.wav", "-d", seconds + 1, "-b", 32, "-B", 1 << 22,
                         "Cordage:out_1", **quiet) as recorder:
                print(patcher.communicate("\n")[0], end="")
                recorder.wait(30)
    heard = read_wave(folder / "heard.wav")[1][8192:, 0]  # it records while it connects
    wrong = wrong_samples(heard, read_wave(folder / "rendered.wav")[1][:, 0])
    print(f"At {period} frames, {wrong} of {len(heard)} captured samples are wrong.")
    return wrong == 0 and patcher.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--period", type=int, default=256, help="the server's, in frames")
    parser.add_argument("--latency", type=float, default=0, help="a margin in ms; with 0, it runs in the callback")
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a build folder with the tests")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        passed = soak(options.build.resolve(), Path(scratch), options.period, options.latency, options.seconds)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
