#!/usr/bin/python3
"""Runs clang-format, clang-tidy, flake8 and mypy on the given files and folders, or on the whole project.

clang-tidy spends nearly all of its time in library headers. So it reads the sources of one folder as one translation
unit, and a source that was clean is not read again until it, a header of ours, the flags or the checks change.
"""

from __future__ import annotations

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cordage-lint"
TIDY, FORMAT = (subprocess.check_output([ROOT / "tools/packages.sh", "program", name], text=True).strip()
                for name in ("clang-tidy", "clang-format"))
LAYOUT_VERSION = 16
INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
FINDING = re.compile(r"^(/[^:\n]+):\d+:\d+: (?:error|warning|note): ", re.MULTILINE)
# Highway would otherwise have every kernel read once for each instruction set.
COMMON_FLAGS = ["-std=c++20", "-fPIC", "-Wall", "-DHWY_COMPILE_ONLY_STATIC", "-ferror-limit=0"]


def project_files(paths: list[Path]) -> list[Path]:
    listing = subprocess.run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--",
                              *(path.resolve() for path in paths)], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    return sorted(file for name in listing.stdout.split(b"\0") if (file := ROOT / os.fsdecode(name)).is_file())


@functools.cache
def text_of(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


@functools.cache
def with_headers(source: Path) -> frozenset[Path]:
    """The source and every file of ours that it includes, at any depth."""
    found, unread = {source}, [source]
    while unread:
        file = unread.pop()
        for name in INCLUDE.findall(text_of(file)):
            for header in (file.parent / name, ROOT / name):
                if header not in found and header.is_file():
                    found.add(header)
                    unread.append(header)
    return frozenset(found)


class Tidy:
    def __init__(self, build: Path) -> None:
        # What matters of each compiler command: definitions, and where the libraries' headers are.
        self.flags_by_file: dict[Path, list[str]] = {}
        for entry in json.loads((build / "compile_commands.json").read_text()):
            words = shlex.split(entry["command"].replace("-isystem ", "-isystem").replace("-include ", "-include"))
            self.flags_by_file[Path(entry["file"]).resolve()] = [
                word for word in words
                if word.startswith(("-D", "-isystem", "-include")) or (word[:2] == "-I" and "_autogen" not in word)]
        version = subprocess.run([TIDY, "--version"], check=True, capture_output=True, text=True).stdout
        self.setup = version.splitlines()[0] + text_of(ROOT / ".clang-tidy") + text_of(Path(__file__))

    @functools.cache
    def flags(self, folder: Path) -> list[str]:
        """Those of all the sources in the folder or, if the build has none there, of those around it."""
        own = [flags for file, flags in sorted(self.flags_by_file.items()) if file.parent == folder]
        for above in folder.parents:
            own = own or [flags for file, flags in sorted(self.flags_by_file.items()) if file.is_relative_to(above)]
        return list(dict.fromkeys([*COMMON_FLAGS, f"-I{ROOT}", *(flag for flags in own for flag in flags)]))

    def prelude(self, folder: Path) -> str:
        """The includes that the build precompiles. clang cannot read what GCC made of them."""
        headers = [Path(flag.removeprefix("-include")) for flag in self.flags(folder) if flag.startswith("-include")]
        return "\n".join(line for header in headers for line in text_of(header).splitlines() if "#include" in line)

    def stamp(self, source: Path) -> Path:
        """A file that exists if this very source has been found clean, in any checkout."""
        parts = [self.setup, self.prelude(source.parent)]
        parts += sorted(flag.replace(str(ROOT), "") for flag in self.flags(source.parent))
        for file in sorted(with_headers(source)):
            parts += [os.path.relpath(file, ROOT), text_of(file)]
        return CACHE / hashlib.sha256("\0".join(parts).encode()).hexdigest()

    def run(self, sources: list[Path]) -> tuple[bool, str]:
        folder = sources[0].parent
        flags = [flag for flag in self.flags(folder) if not flag.startswith("-include")]
        with tempfile.TemporaryDirectory() as scratch:
            lines = [self.prelude(folder)]
            for number, source in enumerate(sources):
                # What moc writes is not ours to check, and every test has a main().
                for name in INCLUDE.findall(text_of(source)):
                    if name.endswith(".moc"):
                        Path(scratch, name).touch()
                lines += [f"#define main main{number}", f'#include "{source}"', "#undef main"]
            unit = Path(scratch, "unit.cpp")
            unit.write_text("\n".join(lines) + "\n")
            done = subprocess.run([TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit, "--",
                                   f"-I{scratch}", *flags], capture_output=True, text=True)
        return done.returncode == 0, done.stdout or done.stderr

    def check(self, sources: list[Path]) -> str:
        """Returns the findings."""
        started = time.monotonic()
        is_clean, findings = self.run(sources)
        blamed = {Path(name) for name in FINDING.findall(findings)}
        suspects = [] if is_clean else [source for source in sources if with_headers(source) & blamed] or sources
        if len(sources) > 1 and "[clang-diagnostic-error]" in findings:
            clash = next(line for line in findings.splitlines() if "[clang-diagnostic-error]" in line)
            print(f"note: reading files apart, which is slower, because together: {clash}", flush=True)
            apart = [source for source in sources if source in blamed] or suspects
            rest = [source for source in sources if source not in apart]
            return "".join(self.check(part) for part in [*([source] for source in apart), rest] if part)
        for source in set(sources) - set(suspects):
            self.stamp(source).touch()
        folder = sources[0].parent.relative_to(ROOT)
        print(f"clang-tidy: {folder}: {len(sources)} read in {time.monotonic() - started:.0f} s", flush=True)
        return "" if is_clean else findings or f"{TIDY} failed on {folder}\n"


def run_tidy(sources: list[Path], build: Path, jobs: int) -> bool:
    if not sources:
        return True
    if not (build / "compile_commands.json").exists():
        sys.exit(f"{build} has not been configured; ./run lint does that")
    if (build / "build.ninja").exists():  # to take in files that are new
        subprocess.run(["ninja", "-C", build, "build.ninja"], check=True, stdout=subprocess.DEVNULL)
    tidy = Tidy(build)
    CACHE.mkdir(parents=True, exist_ok=True)
    units: dict[Path, list[Path]] = defaultdict(list)
    for source in sources:
        if not tidy.stamp(source).exists():
            includes_itself = any("hwy/foreach_target.h" in text_of(file) for file in with_headers(source))
            units[source if includes_itself else source.parent].append(source)
    with ThreadPoolExecutor(jobs) as pool:
        findings = "".join(pool.map(tidy.check, sorted(units.values(), key=len, reverse=True)))
    print(findings, end="", flush=True)
    return not findings


def run_tool(command: list[str], files: list[Path]) -> bool:
    return not files or subprocess.run([*command, *(file.relative_to(ROOT) for file in files)],
                                       cwd=ROOT).returncode == 0


def run_format(files: list[Path]) -> bool:
    if f"version {LAYOUT_VERSION}." not in subprocess.check_output([FORMAT, "--version"], text=True):
        print(f"note: the layout is not checked, because it is clang-format {LAYOUT_VERSION}'s and {FORMAT} differs")
        return True
    return run_tool([FORMAT, "--dry-run", "--Werror"], files)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured build folder")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    arguments = parser.parse_args()
    for path in arguments.paths:
        if not path.exists():
            parser.error(f"there is no {path}")

    files = project_files(arguments.paths)
    scripts = [file for file in files if file.suffix == ".py"]
    results = {
        "clang-format": run_format([file for file in files if file.suffix in (".cpp", ".h")]),
        "flake8": run_tool([sys.executable, "-m", "flake8"], scripts),
        "mypy": run_tool([sys.executable, "-m", "mypy", "--disallow-untyped-defs", "--ignore-missing-imports",
                          f"--cache-dir={CACHE / 'mypy'}"],
                         [script for script in scripts if not script.is_relative_to(ROOT / "tests")]),
        "clang-tidy": run_tidy([file for file in files if file.suffix == ".cpp"], arguments.build, arguments.jobs),
    }
    failed = [tool for tool, passed in results.items() if not passed]
    print(f"lint: {', '.join(failed)} failed" if failed else "lint: clean")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
