"""What the benchmark scripts share: the cache of lists and peers, finders, taking turns, and tables."""

import argparse
import os
import re
import shlex
import shutil
import statistics
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Self, TypeVar

CACHE = Path(os.environ.get("TYPICK_BENCH") or Path.home() / ".cache/typick-bench").absolute()
PEERS = ("fzf", "fzy")
# Built from nothing, so that no one's settings or remembered picks reach a finder.
ENVIRONMENT = {"PATH": os.environ["PATH"], "HOME": "/nonexistent", "TERM": "xterm-256color", "LANG": "C.UTF-8"}

T = TypeVar("T")


@dataclass(frozen=True)
class Finder:
    label: str
    command: Sequence[str]
    variables: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, text: str) -> Self:
        """Reads a peer's name or a command line, which may start with NAME=VALUE as in a shell."""
        words, variables = shlex.split(text), {}
        while words and (assignment := re.fullmatch(r"(\w+)=(.*)", words[0])):
            variables[assignment[1]] = assignment[2]
            del words[0]
        name, *flags = words
        program = shutil.which(CACHE / "bin" / name if name in PEERS else name)
        if not program:
            remedy = "run benches/setup.py" if name in PEERS else "build it with cargo build --release"
            raise argparse.ArgumentTypeError(f"{name} is missing: {remedy}")
        return cls(" ".join([Path(name).name, *flags, *variables.values()]), [program, *flags], variables)

    @property
    def name(self) -> str:
        return Path(self.command[0]).name

    @property
    def environment(self) -> dict[str, str]:
        return {**ENVIRONMENT, **self.variables}

    def varied(self, note: str, *flags: str, **variables: str) -> Self:
        label = f"{self.label} {note}".strip()
        return replace(self, label=label, command=[*self.command, *flags], variables={**self.variables, **variables})

    def filtering(self, query: str, *flags: str) -> Self:
        return self.varied("", *flags, f"--show-matches={query}" if self.name == "fzy" else f"--filter={query}")

    def check(self, status: int) -> None:
        """Status 1 only says that nothing matched."""
        if status not in (0, 1):
            raise SystemExit(f"{shlex.join(self.command)} ended with status {status}")

    def head(self, query: str, path: Path, count: int, flags: Sequence[str] = ()) -> list[bytes]:
        """The best `count` lines of the list at `path`."""
        finder = self.filtering(query)
        with path.open("rb") as lines:
            done = subprocess.run(
                [*finder.command, *flags], stdin=lines, stdout=subprocess.PIPE, env=finder.environment
            )
        finder.check(done.returncode)
        return done.stdout.split(b"\n", count)[:-1]


def finder_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    meaning = "fzf, fzy, or a command line that takes fzf's flags and may start with NAME=VALUE; typick comes first"
    parser.add_argument("finders", nargs="+", type=Finder.parse, metavar="FINDER", help=meaning)
    return parser


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def find_corpus(name: str) -> Path | None:
    """A list that setup.py made, or the file of that name."""
    return next((path for path in (CACHE / f"{name}.txt", Path(name)) if path.is_file()), None)


def corpus(name: str) -> Path:
    if path := find_corpus(name):
        return path
    raise SystemExit(f"{name} is neither a file nor a list in {CACHE}: run benches/setup.py")


@contextmanager
def piped(paths: Sequence[Path]) -> Iterator[IO[bytes]]:
    """The output of `cat`: a finder could map a file into memory, but lists mostly come through a pipe."""
    with subprocess.Popen(["cat", *paths], stdout=subprocess.PIPE) as cat:
        assert cat.stdout
        yield cat.stdout


def in_turns(measures: Sequence[Callable[[], T]], rounds: int) -> list[tuple[T, ...]]:
    """The results of each measure. They take turns, so that a change of load hits them all."""
    return list(zip(*([measure() for measure in measures] for _ in range(rounds)), strict=True))


def median_figures(measures: Sequence[Callable[[], dict[str, float]]], rounds: int) -> list[dict[str, float]]:
    results = in_turns(measures, rounds)
    return [{name: statistics.median(run[name] for run in runs) for name in runs[0]} for runs in results]


def print_row(cells: Iterable[str]) -> None:
    print("|", " | ".join(cell.replace("|", "\\|") for cell in cells), "|", flush=True)


def print_head(titles: Sequence[str]) -> None:
    """Starts a Markdown table whose first column names the rows."""
    print()
    print_row(titles)
    print_row(["---", *["---:"] * (len(titles) - 1)])
