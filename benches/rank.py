#!/usr/bin/env python3
"""Measures how often a finder puts the line that was meant first, and among the first ten.

    benches/rank.py -n 1000 target/release/typick fzf

`misspelled` has real misspellings, collected by the codespell project. The other suites make a
query from a line: a file's name, its abbreviation or two words of a command, with or without a slip.
Those named after a language type a word in its own script, another layout or Latin letters, also with a slip.
The command suites need NL2Bash's commands (see setup.py), the history suites a list of commands with the
newest first, and `learners` a file of `wrong->right` lines, such as TOEFL-Spell's.
"""

import fnmatch
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import cases
from common import Finder, corpus, find_corpus, finder_parser, positive, print_head, print_row


def suites(
    files: str = "", commands: str = "", history: str = "", learners: str = "", half: int = 0
) -> dict[str, tuple[str, cases.Maker]]:
    return {
        "misspelled": ("words", partial(cases.misspellings, half)),
        "learners": ("words", partial(cases.listed_misspellings, learners)),
        "file-name": (files, cases.file_names),
        "file-abbreviated": (files, cases.file_abbreviations),
        "file-level-skipped": (files, cases.skipped_levels),
        "file-name-slip": (files, cases.file_slips),
        "file-run-together-slip": (files, cases.run_together_slips),
        "command-words": (commands, cases.command_words),
        "command-slip": (commands, cases.command_slips),
        "history-start": (history, partial(cases.history_starts, None)),
        "history-command-slip": (history, partial(cases.history_starts, 0)),
        "history-word-slip": (history, partial(cases.history_starts, 1)),
        "words-wrong-layout": ("words", cases.words_in_russian_layout),
        "russian": ("russian", partial(cases.own_words, ".{5,}")),
        "russian-slip": ("russian", cases.russian_slips),
        "russian-wrong-layout": ("russian", cases.russian_words),
        "russian-wrong-layout-slip": ("russian", cases.russian_slips_in_latin_layout),
        "russian-latin": ("russian", partial(cases.transliterations, "russian")),
        "russian-latin-slip": ("russian", partial(cases.transliteration_slips, "russian")),
        "chinese": ("chinese", partial(cases.own_words, ".{2,}")),
        "chinese-slip": ("chinese", cases.chinese_slips),
        "chinese-latin": ("chinese", partial(cases.transliterations, "chinese")),
        "chinese-latin-slip": ("chinese", partial(cases.transliteration_slips, "chinese")),
        "chinese-initials": ("chinese", cases.pinyin_initials),
        "japanese": ("japanese", partial(cases.own_words, ".{2,}")),
        "japanese-slip": ("japanese", cases.kana_slips),
        "japanese-other-kana": ("japanese", cases.other_kana),
        "japanese-latin": ("japanese", partial(cases.transliterations, "japanese")),
        "japanese-latin-slip": ("japanese", partial(cases.transliteration_slips, "japanese")),
    }


def score(finder: Finder, path: Path, drawn: list[cases.Case], flags: list[str]) -> tuple[str, list[list[str]]]:
    """The finder's cell in the table, and a row for each case in which another line came first."""

    def first_ten(case: cases.Case) -> list[str]:
        return [line.decode(errors="replace") for line in finder.head(case.query, path, 10, flags)]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        answers = list(zip(drawn, pool.map(first_ten, drawn), strict=True))
    misses = [[*case, top[0] if top else ""] for case, top in answers if top[:1] != [case.meant]]
    in_ten = sum(case.meant in top for case, top in answers)
    return f"{100 - 100 * len(misses) / len(drawn):.1f} / {100 * in_ten / len(drawn):.1f}", misses


def main() -> None:
    parser = finder_parser(__doc__)
    parser.add_argument("--suite", action="append", metavar="NAME", help="or a pattern, as 'russian*'; default: all")
    parser.add_argument("-n", "--queries", type=positive, default=300, help="for each suite")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--half", type=int, choices=[0, 1], default=0, help="which half of the misspelled words")
    parser.add_argument("--files", default="linux-paths", help="the list of the file suites")
    parser.add_argument("--commands", default="commands", help="the list of the command suites")
    parser.add_argument("--history", default="history", help="the list of the history suites")
    parser.add_argument("--learners", default="learners", help="the misspellings of that suite")
    parser.add_argument("--misses", action="store_true", help="also list the first finder's misses")
    arguments = parser.parse_args()
    table = suites(arguments.files, arguments.commands, arguments.history, arguments.learners, arguments.half)
    for pattern in arguments.suite or []:
        if not fnmatch.filter(table, pattern):
            parser.error(f"no suite is named {pattern}; there are {', '.join(table)}")
    chosen = dict.fromkeys(suite for pattern in arguments.suite or ["*"] for suite in fnmatch.filter(table, pattern))
    misses: list[list[str]] = []
    print_head(["First / in the first ten, %", "Queries", *(finder.label for finder in arguments.finders)])
    for suite in chosen:
        name, make = table[suite]
        needed = arguments.learners if suite == "learners" else name
        if needed in ("commands", "history", "learners") and not find_corpus(needed):
            print_row([suite, f"skipped: no --{needed}"])
            continue
        path = corpus(name)
        drawn = cases.draw(make, path.read_text("utf-8", "replace").splitlines(), arguments.queries, arguments.seed)
        if not drawn:
            print_row([suite, "skipped: no line suits it"])
            continue
        flags = ["--scheme=history"] if suite.startswith("history") else []
        scores = [score(finder, path, drawn, flags) for finder in arguments.finders]
        print_row([suite, str(len(drawn)), *(cell for cell, _ in scores)])
        misses += ([suite, *miss] for miss in scores[0][1])
    if arguments.misses:
        print_head(["Suite", "Query", "Meant", "Came first"])
        for miss in misses:
            print_row(miss)


if __name__ == "__main__":
    main()
