"""What the tests of the `cordage` command share."""

import atexit
import functools
import os
import signal
import struct
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np

PROGRAM = Path(os.environ.get("CORDAGE_PROGRAM", "build/bin/cordage")).resolve()
PATIENCE = 60

# However a test is started, nothing that it runs finds the user's settings or personal folder.
HOME = tempfile.TemporaryDirectory()
atexit.register(HOME.cleanup)
os.environ |= {f"XDG_{kind}": f"{HOME.name}/{kind}" for kind in ("CONFIG_HOME", "CONFIG_DIRS", "DATA_HOME")}


@functools.cache
def is_sanitized():
    program = PROGRAM.read_bytes()
    return b"__asan_init" in program or b"__tsan_init" in program


def read_wave(path):
    """The rate, and the samples as frames by channels, with full scale at 1."""
    data, position, chunks = Path(path).read_bytes(), 12, {}
    while position + 8 <= len(data):
        tag, size = struct.unpack_from("<4sI", data, position)
        chunks[tag] = data[position + 8:position + 8 + size]
        position += 8 + size + size % 2
    code, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunks[b"fmt "])
    if code == 0xFFFE:
        code = chunks[b"fmt "][24]
    samples = np.frombuffer(chunks[b"data"], f"<{'f' if code == 3 else 'i'}{bits // 8}").astype(float)
    return rate, samples.reshape(-1, channels) / (1 if code == 3 else 2 ** (bits - 1))


class ProgramTest(unittest.TestCase):
    """Works in a folder of its own, where ALSA and JACK find none of the machine's devices."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "alsa.conf").write_text("pcm.none { type hw; card 31 }\n")
        self.environment = os.environ | {"ALSA_CONFIG_PATH": str(self.folder / "alsa.conf"),
                                         "JACK_DEFAULT_SERVER": "cordage-no-server",
                                         "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}

    def patch(self, *chains, name="patch.pd", cords=()):
        """Each chain is boxes in a row, as in `loadbang | msg 1 | print`. `cords` are further ones, in Pd's numbers."""
        boxes, cords = [], list(cords)
        for chain in chains:
            for position, text in enumerate(chain.split(" | ")):
                if position > 0:
                    cords.append(f"{len(boxes) - 1} 0 {len(boxes)} 0")
                text = text.replace(";", "\\;").replace(",", " \\,")
                place = f"0 {40 * len(boxes)}"
                boxes.append(f"#X msg {place} {text[4:]};" if text.startswith("msg ") else f"#X obj {place} {text};")
        lines = ["#N canvas 0 0 400 300 10;", *boxes, *(f"#X connect {cord};" for cord in cords)]
        (self.folder / name).write_text("\n".join(lines) + "\n")
        return name

    def run_tool(self, *command, status=0):
        done = subprocess.run([str(word) for word in command], cwd=self.folder, env=self.environment,
                              timeout=2400 if is_sanitized() else 120, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, status, f"{command}: {done.stderr}")
        return done

    def start(self, *command, log):
        with open(self.folder / log, "w") as stream:
            process = subprocess.Popen([str(word) for word in command], cwd=self.folder, env=self.environment,
                                       stdin=subprocess.DEVNULL, stdout=stream, stderr=stream)
        self.addCleanup(self.stop, process, patience=3)
        return process

    @staticmethod
    def stop(process, patience=PATIENCE):
        """Returns the exit status, which is negative if it had to be killed."""
        process.send_signal(signal.SIGCONT)
        process.terminate()
        try:
            return process.wait(patience)
        except subprocess.TimeoutExpired:
            process.kill()
            return process.wait()

    def lines(self, text):
        return (self.folder / "play.log").read_text().count(text)

    def await_lines(self, text, count):
        deadline = time.monotonic() + PATIENCE
        while self.lines(text) < count:
            self.assertLess(time.monotonic(), deadline, (self.folder / "play.log").read_text())
            time.sleep(0.05)

    def locate(self, part, whole):
        starts = np.flatnonzero(np.abs(whole[:-16] - part[0]) < 1e-9)
        matches = [start for start in starts if np.allclose(whole[start:start + 16], part[:16], rtol=0, atol=1e-9)]
        self.assertEqual(len(matches), 1)
        return matches[0]

    def cordage(self, *arguments, status=0):
        return self.run_tool(PROGRAM, *arguments, status=status)

    def render(self, patch, *arguments, seconds=0.1):
        self.cordage("render", patch, "-o", "out.wav", "--duration", seconds, *arguments)
        return read_wave(self.folder / "out.wav")[1]
