#!/usr/bin/env python3
"""Measures the time and peak memory of `cat LIST | FINDER --filter QUERY`, beside peers and `wc -l`.

    benches/speed.py target/release/typick fzf fzy

  standard   words and paths
  non-ascii  German, French and Chinese words; with and without a typo
  languages  Russian, Chinese and Japanese words; the peers get each query in the list's own script
  fields     --ansi and --nth, which fzy lacks
  scaling    ten times the lines, and a line ten times as long, with a typo in the query

Figures are medians. The kernel counts this script's own memory as a child's until it starts its
program, so no peak is below the one shown for `wc -l`.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from common import PEERS, Finder, corpus, finder_parser, median_figures, piped, positive, print_head, print_row

FLOOR = Finder("wc -l", ["wc", "-l"])
FIELD_QUERIES = ["linux", "libssl so", "serach"]
# Each group is a list, the finders' flags, and the queries.
# Of `latin=own`, typick gets the first and a peer the second.
SUITES: dict[str, list[tuple[str, str, list[str]]]] = {
    "standard": [
        ("words-large", "", ["e", "tion", "necessary", "recieve"]),
        ("linux-paths", "", ["sched", "drvnetintel", "shceduler"]),
        ("paths", "", ["e", "linux", "libssl so", "pyutiljson", "serach", "documnetation html"]),
        ("paths-shuffled", "", ["linux", "serach"]),
        ("paths-huge", "", ["linux", "serach"]),
    ],
    "non-ascii": [
        ("german", "", ["ü", "straße", "uberraschung", "geschwnidigkeit", "überrashcung"]),
        ("french", "", ["é", "fenêtre", "eleve", "dévelpopement"]),
        ("chinese", "", ["中", "大学", "人民共和国", "中华人名共和国"]),
    ],
    "languages": [
        ("russian", "", ["и", "москва", "достопримечательность", "докумнет"]),
        ("russian", "", ["l=л", "li=ли", "jnxtn=отчет", "moskva=москва", "dokumnet=докумнет", "zhurnalist=журналист"]),
        ("chinese", "", ["北京", "z=中", "bj=北京", "zg=中国", "sms=说明书"]),
        ("chinese", "", ["beijing=北京", "zhongguo=中国", "biejing=北京"]),
        ("japanese", "", ["の", "カメラ", "かめら", "東京"]),
        ("japanese", "", ["ka=か", "kamera=カメラ", "toukyou=とうきょう", "kamrea=カラメ"]),
    ],
    "fields": [
        ("paths-ansi", "--ansi", FIELD_QUERIES),
        ("paths", "--delimiter=/ --nth=-1", FIELD_QUERIES),
        ("paths", "--delimiter=/ --nth=2..", FIELD_QUERIES),
    ],
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Row:
    title: str
    files: Sequence[Path]
    query: str
    flags: Sequence[str] = ()

    def query_for(self, finder: Finder) -> str:
        latin, _, own = self.query.partition("=")
        is_pair = latin.isascii() and not own.isascii()
        return self.query if not is_pair else own if finder.name in PEERS else latin


def run(finder: Finder, files: Sequence[Path]) -> Figures:
    start = time.perf_counter()
    with piped(files) as lines:
        child = subprocess.Popen(finder.command, stdin=lines, stdout=subprocess.DEVNULL, env=finder.environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    finder.check(child.returncode)
    return {"time": 1000 * seconds, "memory": usage.ru_maxrss / 1024}


def measure(suite: str, rows: Sequence[Row], finders: Sequence[Finder], runs: int) -> list[list[Figures]]:
    """Prints a table and returns its cells. The floor is the last column."""
    print_head([f"{suite}: ms / MiB", *(finder.label for finder in [*finders, FLOOR])])
    table = []
    for row in rows:
        commands = [*(finder.filtering(row.query_for(finder), *row.flags) for finder in finders), FLOOR]
        cells = median_figures([partial(run, command, row.files) for command in commands], runs)
        print_row([row.title, *(f"{cell['time']:.1f} / {cell['memory']:.0f}" for cell in cells)])
        table.append(cells)
    return table


def compare(suite: str, rows: Sequence[Row], finders: Sequence[Finder], runs: int) -> None:
    columns = list(zip([*finders, FLOOR], zip(*measure(suite, rows, finders, runs), strict=True), strict=True))
    print_head(["Above 1 is better", "Time, geometric mean", "Worst row", "Memory, geometric mean", "Worst row"])
    for at, (finder, ours) in enumerate(columns[:-1]):
        if at and finder.name in PEERS:
            continue
        for other, theirs in columns[:at] + columns[at + 1 :]:
            cells = [f"{finder.label} against {other.label}"]
            for figure in ("time", "memory"):
                ratios = [their[figure] / our[figure] for our, their in zip(ours, theirs, strict=True)]
                worst = min(ratios)
                cells += [f"{geometric_mean(ratios):.2f}x", f"{worst:.2f}x ({rows[ratios.index(worst)].title})"]
            print_row(cells)


def suite_rows(suite: str, only: list[str] | None, queries: list[str] | None) -> Iterator[Row]:
    groups = SUITES[suite]
    if only:
        known = {name for name, _, _ in groups}
        # A list of one's own gets each of the suite's sets of flags.
        flag_sets = dict.fromkeys(flags for _, flags, _ in groups)
        own: list[tuple[str, str, list[str]]] = [(n, flags, []) for n in only if n not in known for flags in flag_sets]
        groups = [group for group in groups if group[0] in only] + own
    for name, flags, usual in groups:
        if not (queries or usual):
            raise SystemExit(f"{name} is not in the suite {suite}, so it needs --query")
        for query in queries or usual:
            yield Row(f"{Path(name).stem} {flags}".strip() + f": {query}", [corpus(name)], query, flags.split())


def write_long_line(path: Path, megabytes: int) -> None:
    """Words without a z, and only at the very end the one that is meant."""
    with corpus("words").open("rb") as words, path.open("wb") as line:
        while line.tell() < megabytes * 1_000_000:
            words.seek(0)
            room = megabytes * 1_000_000 - line.tell()
            for word in words:
                if room > 0 and b"z" not in word.lower() and b"document" not in word:
                    room -= line.write(word.strip() + b" ")
        line.write(b"documentation\n")


def scaling(name: str, queries: list[str] | None, finders: Sequence[Finder], runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        lines = {megabytes: Path(folder, str(megabytes)) for megabytes in (2, 20)}
        for megabytes, path in lines.items():
            write_long_line(path, megabytes)
        rows = [
            Row(f"{Path(name).stem} x{copies}: {query}", [corpus(name)] * copies, query)
            for query in queries or ["serach", "documnetation html"]
            for copies in (1, 10)
        ]
        # So long a line holds the letters of the first query in order; the second matches only with an edit.
        rows += [
            Row(f"a line of {megabytes} MB: {query}", [path], query)
            for query in queries or ["documnetation", "documentatizn"]
            for megabytes, path in lines.items()
        ]
        table = measure("scaling", rows, finders, runs)
    print_head(["Growth from a tenth: time / memory", *(finder.label for finder in [*finders, FLOOR])])
    for row, smaller, larger in zip(rows[1::2], table[::2], table[1::2], strict=True):
        pairs = zip(smaller, larger, strict=True)
        print_row([row.title, *(" / ".join(f"{big[key] / small[key]:.1f}x" for key in small) for small, big in pairs)])


def main() -> None:
    parser = finder_parser(__doc__)
    parser.add_argument("--suite", action="append", choices=[*SUITES, "scaling"], help="default: standard")
    parser.add_argument("--portable", action="store_true", help="add the first finder with TYPICK_SIMD=portable")
    parser.add_argument("--corpus", action="append", help="only this list of the suite, or a file of one's own")
    parser.add_argument("--query", action="append", help="in place of the suite's queries")
    parser.add_argument("-n", "--runs", type=positive, default=5)
    arguments = parser.parse_args()
    finders: list[Finder] = arguments.finders
    if arguments.portable:
        finders.append(finders[0].varied("portable", TYPICK_SIMD="portable"))
    for suite in arguments.suite or ["standard"]:
        if suite == "scaling":
            for name in arguments.corpus or ["paths"]:
                scaling(name, arguments.query, finders, arguments.runs)
        else:
            able = [finder for finder in finders if suite != "fields" or finder.name != "fzy"]
            compare(suite, list(suite_rows(suite, arguments.corpus, arguments.query)), able, arguments.runs)


if __name__ == "__main__":
    main()
