#!/usr/bin/env python3
"""Measures what a person waits for, on a pseudo-terminal. Needs pyte from PyPI.

    benches/keys.py target/release/typick fzf

  typing    the first frame, the load, each key as the queries are typed and erased, and each query pasted
  remember  the load of the first finder, without and with 10,000 remembered lines
  start     the first frame on a short list, and the first finder's --words
  long-line keys that interrupt the search of one line of 20 MB

The queries are drawn from the list, some of each kind that rank.py has. A wait ends at the last change of the
screen before the finder falls idle. A query is pasted into a new process, so that no work between keys can
help it. Times include starting the process. Figures are medians over the rounds, in which the finders take turns.
"""

import re
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from statistics import mean

import cases
from common import Finder, corpus, finder_parser, median_figures, positive, print_head, print_row
from terminal import ROWS, opened

QUERIES_OF_A_KIND = 3
LINES_TO_DRAW_FROM = 200_000
ROUNDS = {"typing": 1, "remember": 15, "start": 15, "long-line": 3}
REMEMBERED = 10_000
SHORT_LIST = 100
LONG_LINE = 20_000_000


def words_of(lines: list[str]) -> Counter[str]:
    return Counter(re.findall("[a-z]{4,}", "\n".join(lines)))


def common_words(lines: list[str], _: Random) -> Iterator[cases.Case]:
    return (cases.Case(word, "") for word, _ in words_of(lines).most_common(100))


def misspelled_words(lines: list[str], chance: Random) -> Iterator[cases.Case]:
    return cases.misspellings(0, list(words_of(lines)), chance)


KINDS: list[cases.Maker] = [
    cases.file_names,
    cases.file_abbreviations,
    cases.skipped_levels,
    cases.file_slips,
    cases.run_together_slips,
    cases.command_words,
    cases.command_slips,
    common_words,
    misspelled_words,
]


def draw_queries(path: Path, seed: int) -> list[str]:
    lines = path.read_text("utf-8", "replace").splitlines()
    lines = Random(seed).sample(lines, min(len(lines), LINES_TO_DRAW_FROM))
    drawn = (cases.draw(make, lines, QUERIES_OF_A_KIND, seed + at) for at, make in enumerate(KINDS))
    return [case.query for kind in drawn for case in kind]


def keystrokes(query: str) -> list[str]:
    """A space changes no text on screen, so it goes with the next key."""
    return re.findall(" *[^ ]", query)


def time_pasting(finder: Finder, path: Path, query: str) -> float:
    with opened(finder, path) as terminal:
        terminal.load()
        return terminal.press(query)


def time_typing(finder: Finder, path: Path, queries: Sequence[str]) -> dict[str, float]:
    typed: list[float] = []
    erased: list[float] = []
    with opened(finder, path) as terminal:
        frames = terminal.load()
        for keys in map(keystrokes, queries):
            typed += map(terminal.press, keys)
            erased += (terminal.press("\x7f" * len(key)) for key in reversed(keys))
        memory, seconds = terminal.peak_mebibytes(), terminal.cpu_seconds()
    waits = sorted(typed + erased)
    return {
        "First frame, ms": frames[0].milliseconds,
        "Load, ms": frames[-1].milliseconds,
        "Typed key, mean ms": mean(typed),
        "Typed key, p95 ms": sorted(typed)[len(typed) * 95 // 100],
        "Any key, p95 ms": waits[len(waits) * 95 // 100],
        "Worst key, ms": waits[-1],
        "Pasted query, mean ms": mean(time_pasting(finder, path, query) for query in queries),
        "Processor time for each key, ms": 1000 * seconds / len(waits),
        "Peak memory, MiB": memory,
    }


def time_loading(finder: Finder, path: Path) -> dict[str, float]:
    with opened(finder, path) as terminal:
        return {"Load, ms": terminal.load()[-1].milliseconds}


def time_interrupting(finder: Finder, path: Path) -> dict[str, float]:
    """Each key comes while the one before is being searched for, and the wait ends when it shows in the prompt."""
    with opened(finder, path) as terminal:
        terminal.load()
        waits = terminal.echoes("qzdocumnetation")
    return {"Key shown, mean ms": mean(waits), "Key shown, worst ms": max(waits)}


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
    parser.add_argument("--query", action="append", help="in place of the drawn queries")
    parser.add_argument("--seed", type=int, default=1, help="for drawing them")
    parser.add_argument("-n", "--rounds", type=positive, help=f"default: {ROUNDS}")
    arguments = parser.parse_args()
    finders: list[Finder] = arguments.finders
    path, rounds = corpus(arguments.corpus), arguments.rounds or ROUNDS[arguments.suite]
    if arguments.suite == "start":
        compare_starts(finders, path, rounds)
        return
    with tempfile.TemporaryDirectory() as folder:
        if arguments.suite == "remember":
            finders.insert(1, remembering(finders[0], path, Path(folder)))
            measures = [partial(time_loading, finder, path) for finder in finders]
        elif arguments.suite == "long-line":
            line = Path(folder, "line")
            line.write_bytes(path.read_bytes()[:LONG_LINE].replace(b"\n", b" "))
            measures = [partial(time_interrupting, finder, line) for finder in finders]
        else:
            queries = arguments.query or draw_queries(path, arguments.seed)
            if not all(map(keystrokes, queries)):
                parser.error("a query has no key to type")
            print("Queries:", ", ".join(queries))
            measures = [partial(time_typing, finder, path, queries) for finder in finders]
        print_figures(path.stem, finders, median_figures(measures, rounds))


if __name__ == "__main__":
    main()
