#!/usr/bin/env python3
"""Runs fzf, and typick under the name fzf, on the same cases and shows where they differ. Needs pyte from PyPI.

    benches/parity.py                     every case in benches/parity_cases/
    benches/parity.py look/ wrap          those with one of these patterns in FILE/NAME
    benches/parity.py --flags='--multi --border' --input='seq 9' --keys='tab 1 enter' --show
    benches/parity.py --random 0:50       random combinations with these seeds, each cut down to the flags that differ
    benches/parity.py --uncovered         what fzf's manual names and no case uses

The screen and the cursor are compared at the start and after every step, and the output and the exit code
once the command ends. A case is a TOML table, in which every key may be left out:

  flags   the arguments, as bash reads them
  input   the command that is piped in: "seq 100" by default, and "" for none
  script  a bash script that calls fzf, in place of flags and input
  keys    steps, split as shell words: a key's name, text to type, click:COLUMN,ROW (also double-click,
          right-click, shift-click, scroll-up, scroll-down, press, drag, release), resize:COLUMNSxROWS,
          sleep:SECONDS, or until:TEXT to wait for it. The screen is not compared just before the last two
  size    "60x16" by default
  env     a table of variables
  colors  true to compare colours and attributes too
  ignore  a pattern for text that may differ on the screen and in the output

Each program runs in an empty folder of its own, and finds the real fzf in $REAL_FZF. Spinners count as equal.
"""

import argparse
import re
import shlex
import subprocess
import tempfile
import time
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from common import CACHE, ENVIRONMENT, positive
from emulator import Emulator, Picture
from key_names import encode
from parity_random import combination

HERE = Path(__file__).resolve().parent
FZF = CACHE / "bin/fzf"
POLL = 0.015
# Programs are idle after this many polls in a row without output or work. A difference must outlast more of them.
IDLE_POLLS, CONFIRMING_POLLS = 6, 40
PATIENCE = 10
SPINNER = re.compile("[\u2800-\u28ff]")


@dataclass(frozen=True)
class Case:
    name: str
    flags: str = ""
    input: str = "seq 100"
    script: str = ""
    keys: str = ""
    size: str = "60x16"
    env: Mapping[str, str] = field(default_factory=dict)
    colors: bool = False
    ignore: str = ""

    @property
    def command(self) -> str:
        return self.script.strip() or (f"({self.input}) | " if self.input else "") + f"fzf {self.flags.strip()}"


@dataclass(frozen=True)
class Observation:
    picture: Picture
    # The exit code and the output, once the command has ended.
    result: tuple[int, str] | None


def parse_size(text: str) -> tuple[int, int]:
    columns, rows = text.split("x")
    return int(columns), int(rows)


class Run:
    """One program working through a case."""

    def __init__(self, case: Case, program: Path, stack: ExitStack) -> None:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        for name in ("bin", "work"):
            (home / name).mkdir()
        (home / "bin/fzf").symlink_to(program)
        self.case, self.output = case, home / "output"
        path = f"{home}/bin:{ENVIRONMENT['PATH']}"
        environment = {**ENVIRONMENT, "PATH": path, "HOME": str(home), "SHELL": "/bin/bash"}
        environment |= {"REAL_FZF": str(FZF), **case.env}
        script = f"exec >{self.output}\n{case.command}"
        self.terminal = Emulator(script, parse_size(case.size), home / "work", environment)
        stack.callback(self.terminal.close)

    def shows(self, text: str) -> bool:
        return any(text in "".join(row) for row in self.terminal.picture().cells)

    def observe(self) -> Observation:
        picture, code = self.terminal.picture(), self.terminal.child.poll()
        picture = replace(picture, cells=[self._masked(row) for row in picture.cells])
        if not self.case.colors:
            picture = replace(picture, styles=[[] for _ in picture.styles])
        if code is None:
            return Observation(picture, None)
        output = self.output.read_bytes().decode(errors="backslashreplace")
        return Observation(picture, (code, re.sub(self.case.ignore, "", output)))

    def _masked(self, row: list[str]) -> list[str]:
        cells = [SPINNER.sub("⠿", cell) for cell in row]
        for found in re.finditer(self.case.ignore or "$^", "".join(cell[:1] or " " for cell in row)):
            cells[found.start() : found.end()] = "?" * len(found[0])
        return cells


def settle(runs: Sequence[Run], polls: int, until_equal: bool = False) -> None:
    """Waits until the programs are idle, or draw nothing but a spinner."""
    deadline, idle, before = time.monotonic() + PATIENCE, 0, None
    while idle < polls and time.monotonic() < deadline:
        time.sleep(POLL)
        idle += 1
        if any(run.terminal.is_working() for run in runs):
            idle = max(0, idle - polls // 2)
        if sum(run.terminal.read() for run in runs):
            now = [run.observe() for run in runs]
            if until_equal and now[0] == now[1]:
                return
            idle, before = idle if now == before else 0, now


def perform(step: str, runs: Sequence[Run]) -> None:
    kind, _, value = step.partition(":")
    if kind in ("sleep", "until") and value:
        deadline = time.monotonic() + (float(value) if kind == "sleep" else PATIENCE)
        while time.monotonic() < deadline and not (kind == "until" and all(run.shows(value) for run in runs)):
            if not sum(run.terminal.read() for run in runs):
                time.sleep(POLL)
        return
    for run in runs:
        if kind == "resize" and value:
            run.terminal.resize(*parse_size(value))
        else:
            run.terminal.send(encode(step))


def side_by_side(fzf: Observation, typick: Observation) -> Iterator[str]:
    """A row is marked ! if its text differs, and ~ if only its colours do."""
    left, right = fzf.picture, typick.picture
    yield f"     {'fzf':{len(left.cells[0])}} typick"
    notes = []
    for y, (ours, theirs) in enumerate(zip(left.cells, right.cells, strict=True)):
        styles = enumerate(zip(left.styles[y], right.styles[y], strict=True), 1)
        unequal = [f"row {y + 1}, column {x}: fzf {a} | typick {b}" for x, (a, b) in styles if a != b]
        notes += unequal[:1]
        yield f"{'!' if ours != theirs else '~' if unequal else ' '}{y + 1:2} |{''.join(ours)}|{''.join(theirs)}|"
    yield from notes[:6]
    if left.cursor != right.cursor:
        yield f"! cursor: fzf {left.cursor} | typick {right.cursor}"
    if fzf.result or typick.result:
        mark = " " if fzf.result == typick.result else "!"
        yield f"{mark} fzf    ended with {fzf.result}\n{mark} typick ended with {typick.result}"


def compare(typick: Path, show: bool, case: Case) -> tuple[Case, bool, list[str]]:
    """The case, whether the programs agree, and the report. Without `show`, it ends at the first difference."""
    agree, report = True, []
    steps = ["", *shlex.split(case.keys)]
    with ExitStack() as stack:
        runs = [Run(case, program, stack) for program in (FZF, typick)]
        for at, step in enumerate(steps):
            perform(step, runs)
            settle(runs, IDLE_POLLS)
            if "".join(steps[at + 1 : at + 2]).startswith(("sleep:", "until:")):
                continue
            first, second = (run.observe() for run in runs)
            blank = not first.result and all(cell == " " for row in first.picture.cells for cell in row)
            if first != second or blank:
                settle(runs, CONFIRMING_POLLS, until_equal=not blank)
                first, second = (run.observe() for run in runs)
            agree &= first == second
            if show or not agree:
                report += [f"after {shlex.join(steps[1 : at + 1]) or 'the start'}:", *side_by_side(first, second)]
            if not agree and not show:
                break
    return case, agree, report


def compare_random(typick: Path, colors: bool, seed: int) -> tuple[Case, bool, list[str]]:
    """Leaves out each flag that a difference does not need."""
    flags, rest = combination(seed)

    def run(flags: list[str]) -> tuple[Case, bool, list[str]]:
        case = Case(f"random/{seed}", " ".join(["-e +s", *flags]), rest["input"], "", rest["keys"], rest["size"])
        return compare(typick, False, replace(case, colors=colors))

    result = run(flags)
    for flag in [] if result[1] else flags:
        fewer = [other for other in flags if other != flag]
        if not (attempt := run(fewer))[1]:
            flags, result = fewer, attempt
    return result


def load_cases() -> list[Case]:
    cases = []
    for file in sorted((HERE / "parity_cases").glob("*.toml")):
        try:
            cases += [Case(f"{file.stem}/{name}", **case) for name, case in tomllib.loads(file.read_text()).items()]
        except (tomllib.TOMLDecodeError, TypeError) as error:
            raise SystemExit(f"{file}: {error}") from error
    return cases


def manual_names() -> dict[str, list[str]]:
    environment = {**ENVIRONMENT, "MANWIDTH": "2000"}
    manual = subprocess.run([FZF, "--man"], capture_output=True, text=True, env=environment, check=True).stdout

    def section(start: str, end: str) -> str:
        return manual.partition(start)[2].partition(end)[0]

    headings = re.findall(r"^ {7}([-+]\S.*?)(?:  |$)", section("\nOPTIONS", "\nENVIRONMENT"), re.MULTILINE)
    return {
        "flags": re.findall(r"(?<![\w-])--\w[\w-]*", " ".join(headings)),
        "actions": re.findall(r"^ {9,12}([a-z][a-z/-]+)", section("  ACTION:", "Each transform"), re.MULTILINE),
        "events": re.findall(r"^ {7}([a-z-]+)(?:\(N\))?$", section("AVAILABLE EVENTS", "  ACTION:"), re.MULTILINE),
        "placeholders": re.findall(r"\{(?:[+*sfrnq]*|q:[\d.]+|fzf:\w+)\}", manual),
        "variables": re.findall(r"FZF_[A-Z_]*[A-Z]\b", manual),
    }


def print_uncovered(cases: Sequence[Case]) -> None:
    used = " ".join(f"{case.command} {case.env}" for case in cases)
    for kind, found in manual_names().items():
        names = sorted(set(found))
        word = "{}" if kind == "placeholders" else r"(?<![\w-]){}(?![\w-])"
        missing = [name for name in names if not re.search(word.format(re.escape(name)), used)]
        print(f"{kind}: {len(missing)} of {len(names)} uncovered\n  {' '.join(missing)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN")
    parser.add_argument("--typick", type=Path, default=HERE.parent / "target/debug/typick")
    parser.add_argument("--jobs", type=positive, default=3, help="cases run at once")
    parser.add_argument("--show", action="store_true", help="print every screen, also equal ones")
    parser.add_argument("--brief", action="store_true", help="print only the names of the cases that differ")
    parser.add_argument("--colors", action="store_true", help="compare colours in every case")
    parser.add_argument("--random", type=lambda text: range(*map(int, text.split(":"))), metavar="FIRST:END")
    parser.add_argument("--uncovered", action="store_true")
    parser.add_argument("--env", action="append", default=[], metavar="NAME=VALUE")
    keys = ("flags", "input", "script", "keys", "size", "ignore")
    for key in keys:
        parser.add_argument(f"--{key}", help="of a single case given here")
    options = parser.parse_args()
    if options.uncovered:
        return print_uncovered(load_cases())
    if given := {key: value for key in keys if (value := getattr(options, key)) is not None}:
        cases = [Case("given", **given, env=dict(pair.split("=", 1) for pair in options.env))]
    else:
        cases = [case for case in load_cases() if re.search("|".join(options.patterns), case.name)]
    for program, remedy in ((FZF, "benches/setup.py"), (options.typick, "cargo build")):
        if not program.exists():
            raise SystemExit(f"{program} is missing: run {remedy}")
    cases = [replace(case, colors=case.colors or options.colors) for case in cases]
    agreed = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        typick = options.typick.resolve()
        if options.random:
            results = pool.map(partial(compare_random, typick, options.colors), options.random)
        else:
            results = pool.map(partial(compare, typick, options.show), cases)
        for case, agree, report in results:
            agreed += agree
            if report:
                details = [] if options.brief else [case.command, *report, ""]
                print(f"{'same' if agree else 'DIFFERENT'} {case.name}", *details, sep="\n", flush=True)
    count = len(options.random or cases)
    print(f"{agreed} of {count} cases agree")
    raise SystemExit(not count or agreed < count)


if __name__ == "__main__":
    main()
