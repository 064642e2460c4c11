#!/usr/bin/env python3
"""Makes docs/picker.svg from the real program, run in tmux on this repository's files.

Needs tmux, and rich from PyPI.
"""

import argparse
import io
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import MONOKAI, TerminalTheme
from rich.text import Text

DOCS = Path(__file__).resolve().parent
COLUMNS, ROWS = 100, 16
QUERY = "serach"
FLAGS = ["--no-config", "--reverse", "--color=dark", "--preview-window=right,62%"]
THEME = TerminalTheme((28, 30, 36), (216, 218, 222), [MONOKAI.ansi_colors[number] for number in range(8)])


def capture(typick: Path, folder: Path) -> str:
    """The screen with its colours, once the query is typed and the preview open."""
    environment = {"PATH": os.environ["PATH"], "LANG": "C.UTF-8"}

    def tmux(*words: str) -> str:
        command = ["tmux", "-u", "-f", os.devnull, "-S", str(folder / "socket"), *words]
        return subprocess.run(command, env=environment, check=True, capture_output=True, encoding="utf-8").stdout

    tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), "-c", str(DOCS.parent), str(typick), *FLAGS)
    try:
        tmux("send-keys", QUERY, "C-o")
        previous = ""
        for _ in range(60):
            time.sleep(0.5)
            screen = tmux("capture-pane", "-p", "-e", "-N")
            if screen == previous and QUERY in screen:
                return screen
            previous = screen
        raise SystemExit(f"the picker did not settle:\n{previous}")
    finally:
        tmux("kill-server")


def to_svg(screen: str) -> str:
    console = Console(file=io.StringIO(), record=True, width=COLUMNS, color_system="truecolor")
    console.print(Text.from_ansi(screen.rstrip("\n")), no_wrap=True, crop=True)
    svg = console.export_svg(title="typick", theme=THEME, unique_id="picker")
    # The picture should fetch nothing, so it uses the reader's own fonts.
    svg = re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    # Not every viewer keeps leading spaces or stretches text to its cells. At this size these fonts fill them.
    svg = svg.replace("<svg ", '<svg xml:space="preserve" ', 1).replace("font-size: 20px", "font-size: 20.26px")
    return svg.replace("Fira Code, monospace", "Menlo, Consolas, DejaVu Sans Mono, monospace")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("typick", type=Path, help="the binary to run")
    typick: Path = parser.parse_args().typick
    if not typick.is_file():
        parser.error(f"{typick} is no file")
    with tempfile.TemporaryDirectory() as folder:
        screen = capture(typick.resolve(), Path(folder))
    (DOCS / "picker.svg").write_text(to_svg(screen), encoding="utf-8")


if __name__ == "__main__":
    main()
