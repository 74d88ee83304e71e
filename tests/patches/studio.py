"""What the tests of examples and abstractions share: making a patch, rendering it, and measuring the sound."""

import json
import re
import struct
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/cli"))

from program import ProgramTest, read_wave  # noqa: E402

RATE = 48000


class Take(NamedTuple):
    """The two channels of a render, and the lines that it printed."""

    left: np.ndarray
    right: np.ndarray
    printed: list


class StudioTest(ProgramTest):
    def build(self, text, name="patch.json"):
        """Writes a patch and returns its path. Each line is boxes in a row, with a cord from each to the next:

            adc~ 1 | echo = echo~ 250 | dac~ 1     `NAME = TEXT` names a box, and NAME alone then stands for it
            r time | msg time $1 | echo            `msg` makes a message box
            echo:1 | dac~ 2                        NAME:N is its outlet N
            sig~ 1 | 1:echo                        N:NAME is its inlet N
        """
        boxes, cords = {}, []
        for line in filter(str.strip, text.splitlines()):
            source = None
            for part in line.strip().split(" | "):
                port = re.fullmatch(r"(?:(\d+):)?(\w+)(?::(\d+))?", part)
                if port and port[2] in boxes:
                    inlet, box, outlet = int(port[1] or 0), port[2], int(port[3] or 0)
                else:
                    box, is_message, words = re.fullmatch(r"(?:([A-Za-z]\w*) = )?(msg )?(.+)", part).groups()
                    inlet, box, outlet = 0, box or f"#{len(boxes)}", 0
                    self.assertNotIn(box, boxes, "two boxes have one name")
                    boxes[box] = {"id": box, "type": "message" if is_message else "object", "text": words}
                if source:
                    cords.append({"from": source, "to": [box, inlet]})
                source = [box, outlet]
        path = self.folder / name
        path.write_text(json.dumps({"format": "cordage-patch", "version": 1, "boxes": [*boxes.values()],
                                    "cords": cords}))
        return path

    def play(self, patch, seconds=1, send=(), sound=None, options=()):
        """Renders a file, or text for `build`, and fails on any error. A relative path starts at the project's root.

        Each of `send` is "[MS] RECEIVER MESSAGE". `sound` is what adc~ hears: one channel, or a list of them.
        """
        is_file = isinstance(patch, Path) or patch.endswith(".json")
        arguments = [*options, *(word for message in send for word in ("--send", message))]
        if sound is not None:
            write_wave(self.folder / "in.wav", sound)
            arguments += ["--input", "in.wav"]
        done = self.cordage("render", ROOT / patch if is_file else self.build(patch), "-o", "out.wav",
                            "--duration", seconds, "--strict", "--jit", "off", "--threads", 1, *arguments)
        self.assertNotIn("channels are lost", done.stderr)
        return Take(*read_wave(self.folder / "out.wav")[1].T[:2], done.stdout.splitlines())


def write_wave(path, sound):
    channels = np.atleast_2d(sound)
    data, frame = channels.T.astype("<f4").tobytes(), 4 * len(channels)
    Path(path).write_bytes(struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 36 + len(data), b"WAVE", b"fmt ", 16, 3,
                                       len(channels), RATE, RATE * frame, frame, 32, b"data", len(data)) + data)


def sine(hertz, seconds=1, amplitude=1):
    return amplitude * np.sin(2 * np.pi * hertz * np.arange(round(seconds * RATE)) / RATE)


def impulse(seconds=1, at=0):
    return (np.arange(round(seconds * RATE)) == round(at * RATE)).astype(float)


def noise(seconds=1, deviation=0.1):
    return np.random.default_rng(1).normal(0, deviation, round(seconds * RATE))


def between(samples, start, end):
    """The part between two times in seconds."""
    return samples[round(start * RATE):round(end * RATE)]


def decibels(amplitude):
    return 20 * np.log10(np.maximum(amplitude, 1e-15))


def mtof(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def cents(hertz, reference):
    return 1200 * np.log2(hertz / reference)


def rms(samples):
    return np.sqrt(np.mean(np.square(samples)))


def envelope(samples, seconds=0.01):
    """The RMS of each whole stretch of that length."""
    size = round(seconds * RATE)
    return np.sqrt(np.mean(np.square(samples[:len(samples) // size * size]).reshape(-1, size), axis=1))


def windowed(samples):
    """Scaled so that a sinusoid's transform peaks at its amplitude. It leaks under -90 dB from four bins away."""
    window = np.kaiser(len(samples), 12)
    return samples * window * 2 / window.sum()


def amplitude_at(samples, hertz):
    """The peak amplitude of the sinusoid at that frequency."""
    return abs(np.sum(windowed(samples) * np.exp(-2j * np.pi * hertz * np.arange(len(samples)) / RATE)))


def spectrum(samples):
    """Frequencies, and the amplitude at each."""
    size = 4 * len(samples)
    return np.fft.rfftfreq(size, 1 / RATE), np.abs(np.fft.rfft(windowed(samples), size))


def peak_frequency(samples, low=20, high=20000):
    """The frequency of the strongest sinusoid in a range, found between bins by a parabola."""
    frequencies, amplitudes = spectrum(samples)
    peak = np.argmax(amplitudes * ((frequencies >= low) & (frequencies <= high)))
    before, top, after = decibels(amplitudes[peak - 1:peak + 2])
    return frequencies[peak] + frequencies[1] * (before - after) / (2 * (before - 2 * top + after))
