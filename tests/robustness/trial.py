"""Runs the program as a machine with little to spare would, so that a hang or a flood of memory fails a test."""

import resource
import subprocess
import sys
from pathlib import Path

sys.path[:0] = [str(Path(__file__).resolve().parents[1] / folder) for folder in ("cli", "patches")]

from program import PROGRAM, is_sanitized, read_wave  # noqa: E402
from studio import StudioTest  # noqa: E402


def apply_caps(seconds):
    # Processor time, since the clock's depends on the load. Sanitizers are slow, and reserve terabytes of addresses.
    resource.setrlimit(resource.RLIMIT_CPU, (seconds * (20 if is_sanitized() else 1),) * 2)
    if is_sanitized():
        resource.setrlimit(resource.RLIMIT_STACK, (64 << 20,) * 2)  # their stack frames are several times as large
    else:
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)


class TrialTest(StudioTest):
    def start(self, *arguments, cap=10, stdout=subprocess.PIPE):
        process = subprocess.Popen([str(word) for word in (PROGRAM, *arguments)], cwd=self.folder, env=self.environment,
                                   stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8",
                                   preexec_fn=lambda: apply_caps(cap))
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def cordage(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        printed, problems = process.communicate(timeout=400)
        self.assertEqual(process.returncode, status, f"{arguments}: {problems[-2000:]}")
        return subprocess.CompletedProcess(arguments, status, printed, problems)

    def attempt(self, text, *send, seconds=0.01, **options):
        """Renders text for `build`, which may report errors."""
        return self.cordage("render", self.build(text), "-o", "out.wav", "--duration", seconds, "--jit", "off",
                            *(word for message in send for word in ("--send", message)), **options)

    def left(self):
        return read_wave(self.folder / "out.wav")[1][:, 0]

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path
