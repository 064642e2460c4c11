#!/usr/bin/env python3
"""Measures what a person waits for, on a pseudo-terminal. Needs pyte from PyPI.

    benches/keys.py target/release/typick fzf

  typing    the first frame, the load, and each key as the queries are typed and erased
  remember  the same for the first finder, without and with 10,000 remembered lines
  start     the first frame on a short list, and the first finder's --words

A wait ends at the last change of the screen before the finder falls idle. Times include starting
the process. Figures are medians over the rounds, in which the finders take turns.
"""

import re
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import mean

from common import Finder, corpus, finder_parser, median_figures, positive, print_head, print_row
from terminal import ROWS, opened

QUERIES = ["libssl so", "pyutiljson", "serach", "documnetation"]
ROUNDS = {"typing": 1, "remember": 3, "start": 15}
REMEMBERED = 10_000
SHORT_LIST = 100


def keystrokes(query: str) -> list[str]:
    """Types `query` and erases it. A space changes no text on screen, so it goes with the next key."""
    typed = re.findall(" *[^ ]", query)
    return typed + ["\x7f" * len(keys) for keys in reversed(typed)]


def time_typing(finder: Finder, path: Path, keys: Sequence[str]) -> dict[str, float]:
    with opened(finder, path) as terminal:
        frames = terminal.load()
        waits = sorted(terminal.press(key) for key in keys)
        return {
            "First frame, ms": frames[0].milliseconds,
            "Load, ms": frames[-1].milliseconds,
            "Key mean, ms": mean(waits),
            "Key p95, ms": waits[len(waits) * 95 // 100],
            "Key worst, ms": waits[-1],
            "Peak memory, MiB": terminal.peak_mebibytes(),
        }


def time_start(finder: Finder, path: Path | None) -> dict[str, float]:
    with opened(finder, path) as terminal:
        frames = terminal.load()
    # More rows of text than a prompt and a status line fill, and no more than fzy's ten.
    filled = [frame for frame in frames if sum(any(map(str.isalpha, row)) for row in frame.rows) >= ROWS // 5]
    if not filled:
        raise SystemExit(f"{finder.label} showed no list")
    return {"First frame, ms": frames[0].milliseconds, "Lines on screen, ms": filled[0].milliseconds}


def remembering(finder: Finder, path: Path, state: Path) -> Finder:
    """Stores picks from all over the list, one every five minutes up to now: see docs/contributing/formats.md."""
    with path.open("rb") as lines:
        step = max(1, sum(1 for _ in lines) // REMEMBERED)
        lines.seek(0)
        picks = [line.rstrip(b"\r\n") for line in islice(lines, 0, step * REMEMBERED, step)]
    folder = state / "typick/remember"
    folder.mkdir(mode=0o700, parents=True)
    with (folder / "bench.picks").open("wb") as file:
        file.write(b"typick-remember 1\n")
        for at, pick in enumerate(picks):
            text = pick.replace(b"\\", b"\\\\")
            file.write(b"%d 1000 %d %b\n" % (time.time() - 300 * (len(picks) - at), len(text), text))
    finder = finder.varied(f"with {len(picks):,} picks", "--remember=bench", XDG_STATE_HOME=str(state))
    # Were the file ignored, the comparison would pass with nothing measured.
    if set(finder.varied("", f"--limit={len(picks)}").head("", path, len(picks))) != set(picks):
        raise SystemExit(f"{finder.label}: the remembered lines do not lead the list")
    return finder


def print_figures(title: str, finders: Sequence[Finder], columns: Sequence[dict[str, float]]) -> None:
    first, *others = (finder.label for finder in finders)
    print_head([title, first, *others, *(f"{other} ÷ {first}" for other in others)])
    for name in columns[0]:
        values = [column[name] for column in columns]
        print_row([name, *(f"{value:.1f}" for value in values), *(f"{value / values[0]:.2f}x" for value in values[1:])])


def compare_starts(finders: Sequence[Finder], path: Path, rounds: int) -> None:
    with tempfile.NamedTemporaryFile() as short, path.open("rb") as lines:
        short.writelines(islice(lines, SHORT_LIST))
        short.flush()
        columns = median_figures([partial(time_start, finder, Path(short.name)) for finder in finders], rounds)
    print_figures(f"{SHORT_LIST} lines of {path.stem}", finders, columns)
    words = finders[0].varied("--words", "--words")
    print_figures("The embedded words", [words], median_figures([partial(time_start, words, None)], rounds))


def main() -> None:
    parser = finder_parser(__doc__)
    parser.add_argument("--suite", choices=ROUNDS, default="typing")
    parser.add_argument("--corpus", default="paths", help="a list that setup.py made, or a file (default: paths)")
    parser.add_argument("--query", action="append", help="in place of the usual queries")
    parser.add_argument("-n", "--rounds", type=positive, help=f"default: {ROUNDS}")
    arguments = parser.parse_args()
    finders: list[Finder] = arguments.finders
    path, rounds = corpus(arguments.corpus), arguments.rounds or ROUNDS[arguments.suite]
    keys = [key for query in arguments.query or QUERIES for key in keystrokes(query)]
    if not keys:
        parser.error("the queries have no key to type")
    if arguments.suite == "start":
        compare_starts(finders, path, rounds)
        return
    with tempfile.TemporaryDirectory() as state:
        if arguments.suite == "remember":
            finders.insert(1, remembering(finders[0], path, Path(state)))
        columns = median_figures([partial(time_typing, finder, path, keys) for finder in finders], rounds)
    print_figures(path.stem, finders, columns)


if __name__ == "__main__":
    main()
