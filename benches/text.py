#!/usr/bin/env python3
"""Measures the text profile beside `rg -n . | fzf`, on a pseudo-terminal. Needs ripgrep, and pyte from PyPI.

    benches/text.py target/release/typick fzf

The first finder gets --profile text, and the others ripgrep's lines. By default the folders are the
Linux source, which the first run fetches and unpacks (1.5 GB), and its fs. A load ends when the count
of lines last changes. Memory is the finder's peak at that time, without ripgrep's. Figures are medians.
"""

import re
import shutil
import subprocess
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

from common import CACHE, ENVIRONMENT, Finder, finder_parser, median_figures, positive
from keys import print_figures
from setup import unpacked
from terminal import opened

LINUX = "linux-source-6.1"
LOCATED_LINE = re.compile(r"\S:\d+:")
COUNTS = re.compile(r"^\W*\d+/(\d+) ")


def linux_source() -> Path:
    """An interrupted run must leave no half tree that the next one would keep."""
    if not (CACHE / LINUX).is_dir():
        CACHE.mkdir(parents=True, exist_ok=True)
        with unpacked(LINUX) as root, tempfile.TemporaryDirectory(dir=CACHE) as draft:
            subprocess.run(["tar", "-xf", root / f"usr/src/{LINUX}.tar.xz", "-C", draft], check=True)
            Path(draft, LINUX).rename(CACHE / LINUX)
    return CACHE / LINUX


def fed_by_ripgrep(finder: Finder) -> Finder:
    """The finder takes the shell's place, so that its own memory is measured."""
    command = ["bash", "-c", 'exec "$@" < <(exec rg -n . </dev/null)', "bash", *finder.command]
    return Finder(f"rg -n . | {finder.label}", command, finder.variables)


def count_on(rows: list[str]) -> int:
    return next((int(found[1]) for row in reversed(rows) if (found := COUNTS.match(row))), 0)


def measure(finder: Finder, folder: Path, query: str) -> dict[str, float]:
    with chdir(folder), opened(finder, None) as terminal:
        frames = terminal.load()
        lines = count_on(frames[-1].rows)
        if not lines:
            raise SystemExit(f"{finder.label} listed no lines in {folder}")
        figures = {
            "Lines, thousands": lines / 1000,
            "First results, ms": next(f for f in frames if any(map(LOCATED_LINE.search, f.rows))).milliseconds,
            "Load, ms": next(frame for frame in frames if count_on(frame.rows) == lines).milliseconds,
            "Peak memory, MiB": terminal.peak_mebibytes(),
        }
        return figures | ({f"Then {query}, ms": terminal.press(query)} if query else {})


def main() -> None:
    parser = finder_parser(__doc__)
    parser.add_argument("--folder", action="append", type=Path, help="in place of the Linux source and its fs")
    parser.add_argument("--query", default="copy_process", help="typed at once after the load; may be empty")
    parser.add_argument("-n", "--rounds", type=positive, default=3)
    arguments = parser.parse_args()
    if not shutil.which("rg"):
        parser.error("ripgrep is missing")
    first, *others = (
        Finder(finder.label, [str(Path(finder.command[0]).absolute()), *finder.command[1:]], finder.variables)
        for finder in arguments.finders
    )
    finders = [first.varied("--profile text", "--profile=text"), *map(fed_by_ripgrep, others)]
    for folder in arguments.folder or [linux_source() / "fs", linux_source()]:
        # Everyone finds the files in the page cache.
        subprocess.run(["rg", "--count", "^$", folder], stdout=subprocess.DEVNULL, env=ENVIRONMENT, check=False)
        measures = [partial(measure, finder, folder, arguments.query) for finder in finders]
        print_figures(folder.name, finders, median_figures(measures, arguments.rounds))


if __name__ == "__main__":
    main()
