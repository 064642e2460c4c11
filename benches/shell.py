#!/usr/bin/env python3
"""Measures the shell keys beside fzf's: what they add to a shell's start, and Ctrl-R on a long history.

Needs pexpect and pyte from PyPI. The finders take turns, so that a change of load hits both.
"""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pexpect
import pyte

from common import in_turns, print_head, print_row
from terminal import COLUMNS, ROWS, row_text

FINDERS = ["typick", "fzf"]
LOAD = {"bash": 'eval "$({} --bash)"', "zsh": "source <({} --zsh)", "fish": "{} --fish | source"}
STARTUP_FILE = {"bash": ".bashrc", "zsh": ".zshrc", "fish": ".config/fish/config.fish"}
START = {"bash": ["bash", "-i"], "zsh": ["zsh", "-d", "-i"], "fish": ["fish", "-i"]}
SETUP = {
    "bash": "PS1='ready> ' HISTSIZE=-1 HISTFILESIZE=-1",
    "zsh": "PS1='ready> ' HISTSIZE=10000000 HISTFILE=~/.zsh_history; bindkey -e",
    "fish": "set fish_greeting; function fish_prompt; echo 'ready> '; end",
}


def commands(count: int) -> list[str]:
    """Distinct commands of everyday length, the same in every run."""
    chance = random.Random(1)
    programs = ["git commit -m", "cargo test --package", "vim", "grep -rn", "docker run --rm", "ssh", "make -C"]
    words = ["parser", "index", "server", "cache", "release", "config", "widget", "notes", "backup", "report"]
    return [f"{chance.choice(programs)} {'/'.join(chance.sample(words, 3))}-{number}" for number in range(count)]


def make_home(root: Path, shell: str, finder: str | None, history: list[str]) -> dict[str, str]:
    """Returns the environment for a new home whose startup file loads `finder`."""
    home = Path(tempfile.mkdtemp(dir=root))
    # Without this folder, fish sets out to read every manual page.
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)
    (home / ".config/fish").mkdir(parents=True)
    (home / STARTUP_FILE[shell]).write_text(f"{SETUP[shell]}\n{LOAD[shell].format(finder) if finder else ''}\n")
    if shell == "fish":
        entries = (f"- cmd: {command}\n  when: {1_600_000_000 + at}\n" for at, command in enumerate(history))
        (home / ".local/share/fish/fish_history").write_text("".join(entries))
    else:
        (home / f".{shell}_history").write_text("".join(f"{command}\n" for command in history))
    path = f"{root / 'bin'}:{os.environ['PATH']}"
    return {"HOME": str(home), "PATH": path, "TERM": "xterm-256color", "LANG": "C.UTF-8", "SHELL": "/bin/sh"}


def time_start(shell: str, environment: dict[str, str]) -> float:
    quiet, command = subprocess.DEVNULL, [*START[shell], "-c", "true"]
    start = time.perf_counter()
    subprocess.run(
        command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True, check=True
    )
    return time.perf_counter() - start


def time_ctrl_r(shell: str, environment: dict[str, str], count: int) -> float:
    """From the key, in a new shell, until the screen shows the full count."""
    child: pexpect.spawn[bytes] = pexpect.spawn(
        shell, START[shell][1:], env=environment, dimensions=(ROWS, COLUMNS), cwd=environment["HOME"]
    )
    child.delaybeforesend = None
    screen = pyte.Screen(COLUMNS, ROWS)
    screen.write_process_input = child.send  # type: ignore[method-assign, assignment]
    stream = pyte.ByteStream(screen)

    def wait_for(text: str) -> float:
        """Returns when the bytes came that completed `text`, which leaves out the time to emulate them."""
        while True:
            data = child.read_nonblocking(1 << 16, timeout=60)
            arrived = time.perf_counter()
            stream.feed(data)
            if any(text in row_text(screen, row) for row in screen.dirty):
                return arrived
            screen.dirty.clear()

    try:
        wait_for("ready>")
        time.sleep(0.3)
        start = time.perf_counter()
        child.send("\x12")
        return wait_for(f"{count}/{count}") - start
    finally:
        child.close(force=True)


def medians(measures: list[Callable[[], float]], runs: int) -> list[float]:
    """In milliseconds, after one round to warm up."""
    return [1000 * statistics.median(times[1:]) for times in in_turns(measures, runs + 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for finder in FINDERS:
        parser.add_argument(finder, type=Path, help=f"the path of {finder}")
    parser.add_argument("--entries", type=int, default=100_000, help="the length of the history")
    parser.add_argument("--runs", type=int, default=7, help="of Ctrl-R; a start is run ten times as often")
    arguments = parser.parse_args()
    history = commands(arguments.entries)
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "bin").mkdir()
        for finder in FINDERS:
            binary: Path = getattr(arguments, finder)
            if not binary.is_file():
                parser.error(f"{binary} is no file")
            (root / "bin" / finder).symlink_to(binary.resolve())
        print_head(["Median, ms", "Bare start", "typick adds", "fzf adds", "Ctrl-R, typick", "Ctrl-R, fzf"])
        for shell in LOAD:
            if not shutil.which(shell):
                print_row([f"{shell} is not installed"])
                continue
            homes = [make_home(root, shell, finder, []) for finder in [None, *FINDERS]]
            bare, *loaded = medians([partial(time_start, shell, home) for home in homes], 10 * arguments.runs)
            homes = [make_home(root, shell, finder, history) for finder in FINDERS]
            opened = medians([partial(time_ctrl_r, shell, home, len(history)) for home in homes], arguments.runs)
            cells = [f"{value:.1f}" for value in [bare, *(total - bare for total in loaded), *opened]]
            print_row([shell, *cells])


if __name__ == "__main__":
    main()
