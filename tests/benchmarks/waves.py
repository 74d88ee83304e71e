#!/usr/bin/python3
"""Measures the oscillators and designed filters: their speed, their aliases, and sinebank~ after an hour of sound.

usage: waves.py CORDAGE
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]
RATE = 44100


class Renderer:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def run(self, chains: list[list[str]], seconds: float, sends: list[str], output: str = "/dev/null",
            joins: tuple[tuple[str, str], ...] = ()) -> float:
        """Renders rows of boxes, with further cords between ids of the form ROW-PLACE. Returns the processor time."""
        boxes = [{"id": f"{row}-{at}", "text": text} for row, chain in enumerate(chains)
                 for at, text in enumerate(chain)]
        cords = [{"from": [f"{row}-{at}", 0], "to": [f"{row}-{at + 1}", 0]} for row, chain in enumerate(chains)
                 for at in range(len(chain) - 1)]
        cords += [{"from": [source, 0], "to": [sink, 0]} for source, sink in joins]
        patch = self.folder / "patch.json"
        patch.write_text(json.dumps({"format": "cordage-patch", "version": 1, "boxes": boxes, "cords": cords}))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([self.program, "render", patch, "-o", output, "--format", "raw", "--duration", str(seconds),
                        "--rate", str(RATE), "--channels", "1", "--threads", "1", "--strict", "--no-settings",
                        *(word for send in sends for word in ("--send", send))], check=True)
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    def sound(self, text: str, frames: int) -> Signal:
        output = self.folder / "out.raw"
        self.run([[text, "dac~ 1"]], (frames + 256) / RATE, [], str(output))
        return np.fromfile(output, np.float32)[256:].astype(np.float64)


def words(numbers: Signal) -> str:
    return " ".join(str(number) for number in numbers)


def speed(renderer: Renderer) -> None:
    seconds = 30
    partials = [f"bank frequencies {words(np.linspace(20, 20000, 4096))}", f"bank amplitudes {'0.0002 ' * 4096}"]
    time = renderer.run([["r bank", "sinebank~", "dac~ 1"]], seconds, partials)
    print(f"sinebank~, 4096 partials: {time / seconds:.2%} of a core")
    copies = 20
    for chain in (["saw~ 440"], ["square~ 440"], ["wavetable~ wave 440"], ["noise~", "butterworth~ lowpass 8 1000"]):
        time = renderer.run([["table wave 2048"], *[[*chain, "dac~ 1"]] * copies], seconds, ["wave waveform saw 1000"])
        print(f"{chain[-1]}: {time / seconds / copies:.3%} of a core")


def aliases(renderer: Renderer) -> None:
    """Each pitch makes an odd, whole number of cycles in the window, so no alias falls on a harmonic."""
    frames = 32768
    for name in ("saw~", "square~", "tri~"):
        worst = 0.0
        for cycles in np.geomspace(20 * frames / RATE, 5000 * frames / RATE, 60).astype(int) | 1:
            sound = renderer.sound(f"{name} {cycles * RATE / frames}", frames)
            bins = np.abs(np.fft.rfft(sound * np.kaiser(frames, 16)))
            between = (np.arange(len(bins)) + 6) % cycles > 12
            worst = max(worst, bins[between].max() / bins[cycles])
        print(f"{name}, 20 Hz to 5 kHz: the worst alias is at {20 * np.log10(worst):.1f} dB")


def drift(renderer: Renderer) -> None:
    """Fits the last second of an hour. The phase that a partial has gained by then gives its error in pitch."""
    hertz = np.array([20.001, 440.01, 5000.3, 19999.9])
    start = 3600 * RATE // 64 * 64
    chains = [["r bank", "sinebank~", "tabwrite~ tail"], ["r record"], [f"table tail {RATE}"]]
    sends = [f"bank frequencies {words(hertz)}", "bank amplitudes 1 1 1 1",
             f"{(start + 0.5) * 1000 / RATE} record bang", "3601500 tail write tail.txt"]
    renderer.run(chains, 3602, sends, joins=(("1-0", "0-2"),))
    angles = 2 * np.pi * np.outer((start + np.arange(RATE)) / RATE, hertz)
    basis = np.hstack([np.sin(angles), np.cos(angles)])
    sines, cosines = np.split(np.linalg.lstsq(basis, np.loadtxt(renderer.folder / "tail.txt"), rcond=None)[0], 2)
    decibels = 20 * np.log10(np.hypot(sines, cosines))
    cents = 1200 * np.log2(1 + np.arctan2(cosines, sines) / (2 * np.pi * hertz * 3600))
    print(f"sinebank~ after an hour: within {np.abs(decibels).max():.1e} dB and {np.abs(cents).max():.1e} cent")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for measure in (speed, aliases, drift):
            measure(Renderer(sys.argv[1], Path(folder)))


if __name__ == "__main__":
    main()
