#!/usr/bin/env python3
"""Makes docs/demo.gif from the real program, run in zsh and tmux on a copy of this repository's sources.

Needs tmux, zsh, git, the font DejaVu Sans Mono, and pyte and pillow from PyPI. With bat, the preview has colours.
"""

import argparse
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

DOCS = Path(__file__).resolve().parent
COLUMNS, ROWS = 110, 20
FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN = 15, 9, 18, 12
BACKGROUND, FOREGROUND, DIM = "#1c1e24", "#d8dade", "#80858f"
COLORS = {
    "black": "#3b3f4a",
    "red": "#ef6b73",
    "green": "#98c379",
    "brown": "#e5c07b",
    "blue": "#61afef",
    "magenta": "#c678dd",
    "cyan": "#56b6c2",
    "white": FOREGROUND,
    "brightblack": DIM,
}
ZSHRC = """PS1='%F{green}$%f '
bindkey -e
source <(typick --zsh)
"""
BRANCHES = ["release/0.2", "fix/wide-characters", "docs/shell-keys", "feature/preview-images", "fix/resize-flicker"]


@dataclass
class Frame:
    screen: str
    cursor: tuple[int, int]
    caption: str
    milliseconds: int


@dataclass
class Recorder:
    folder: Path
    frames: list[Frame] = field(default_factory=list)
    caption: str = ""

    def run(self, *words: str) -> str:
        environment = {
            "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}",
            "HOME": str(self.folder),
            "LANG": "C.UTF-8",
            "SHELL": "/bin/sh",
        }
        work = self.folder / "work"
        return subprocess.run(words, env=environment, cwd=work, check=True, capture_output=True, text=True).stdout

    def tmux(self, *words: str) -> str:
        return self.run("tmux", "-u", "-f", os.devnull, "-S", str(self.folder / "socket"), *words)

    def record(self, milliseconds: int, awaited: str = "") -> None:
        """Adds the screen, once it has `awaited` and has stopped changing."""
        previous = ""
        for _ in range(200):
            time.sleep(0.5 if awaited else 0.2)
            screen = self.tmux("capture-pane", "-p", "-e", "-N")
            if screen == previous and awaited in self.tmux("capture-pane", "-p"):
                column, row = map(int, self.tmux("display-message", "-p", "#{cursor_x} #{cursor_y}").split())
                self.frames.append(Frame(screen, (column, row), self.caption, milliseconds))
                return
            previous = screen
        raise SystemExit(f"waited in vain for {awaited!r}:\n{previous}")

    def write(self, text: str, at_once: int = 1) -> None:
        for at in range(0, len(text), at_once):
            self.tmux("send-keys", "-l", "--", text[at : at + at_once])
            self.record(120)

    def press(self, key: str, milliseconds: int, awaited: str) -> None:
        self.tmux("send-keys", key)
        self.record(milliseconds, awaited)


def make_project(recorder: Recorder, typick: Path) -> None:
    """A home, and a repository with branches and changed files."""
    folder, work = recorder.folder, recorder.folder / "work"
    shutil.copytree(DOCS.parent / "src", work / "src")
    (folder / "bin").mkdir()
    (folder / "bin/typick").symlink_to(typick)
    (folder / ".zshrc").write_text(ZSHRC)
    (folder / ".gitconfig").write_text("[user]\nname = demo\nemail = demo@example.com\n")
    recorder.run("git", "init", "--initial-branch=main")
    parts = ["text", "store", "search", "rules", "app"]
    for part, branch in zip(parts, BRANCHES, strict=True):
        recorder.run("git", "add", f"src/{part}")
        recorder.run("git", "commit", "--message", f"Add {part}")
        recorder.run("git", "branch", branch)
    recorder.run("git", "add", ".")
    recorder.run("git", "commit", "--message", "Add the rest")
    for name in ["src/main.rs", "src/sorted.rs", "src/store/block.rs"]:
        lines = (work / name).read_text().splitlines(keepends=True)
        (work / name).write_text("".join([*lines[:2], "use std::fmt;\n", *lines[2:]]))


def play(recorder: Recorder) -> None:
    recorder.caption = "Find any line of any file, even with a typo"
    recorder.record(400, "$")
    recorder.write("typick --profile text", at_once=3)
    recorder.press("Enter", 600, "F1")
    recorder.write("edit distnace")
    recorder.record(3000, "typo")
    # The picture of a viewer that does not animate.
    poster = recorder.frames[-1]
    recorder.frames.insert(0, Frame(poster.screen, poster.cursor, poster.caption, 1500))
    recorder.press("Enter", 1200, ".rs:")

    recorder.caption = "Ctrl-T after git switch offers branches"
    recorder.press("C-l", 200, "$")
    recorder.write("git switch ", at_once=3)
    recorder.press("C-t", 1500, "Add ")
    recorder.write("flikcer")
    recorder.record(1200, "1/")
    recorder.press("Enter", 1500, "git switch fix/resize-flicker")

    recorder.caption = "After git add, it offers the changed files"
    recorder.press("C-u", 200, "$")
    recorder.write("git add ", at_once=3)
    recorder.press("C-t", 2500, "+use std::fmt")
    recorder.press("Enter", 1800, "git add src/")


def color(name: str, default: str) -> str:
    """pyte gives a name, or six hexadecimal digits."""
    if name == "default":
        return default
    return COLORS.get(name) or COLORS.get(name.removeprefix("bright")) or f"#{name}"


def draw(frame: Frame, regular: ImageFont.FreeTypeFont, bold: ImageFont.FreeTypeFont) -> Image.Image:
    screen = pyte.Screen(COLUMNS, ROWS)
    pyte.Stream(screen).feed(frame.screen.removesuffix("\n").replace("\n", "\r\n"))
    size = (COLUMNS * CELL_WIDTH + 2 * MARGIN, (ROWS + 2) * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, BACKGROUND)
    pen = ImageDraw.Draw(image)
    pen.text((size[0] / 2, MARGIN), frame.caption, COLORS["brown"], bold, anchor="ma")
    for row in range(ROWS):
        for column in range(COLUMNS):
            cell = screen.buffer[row][column]
            ink, paper = color(cell.fg, FOREGROUND), color(cell.bg, BACKGROUND)
            if cell.reverse != ((column, row) == frame.cursor):
                ink, paper = paper, ink
            x, y = MARGIN + column * CELL_WIDTH, MARGIN + (row + 2) * CELL_HEIGHT
            pen.rectangle((x, y, x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1), paper)
            pen.text((x, y), cell.data, ink, bold if cell.bold else regular)
            if cell.underscore:
                pen.line((x, y + CELL_HEIGHT - 2, x + CELL_WIDTH, y + CELL_HEIGHT - 2), ink)
    return image


def save(frames: list[Frame], path: Path) -> None:
    regular, bold = (ImageFont.truetype(f"DejaVuSansMono{style}.ttf", FONT_SIZE) for style in ["", "-Bold"])
    images = [draw(frame, regular, bold) for frame in frames]
    # With one palette for all, a frame stores only what changed.
    width, height = images[0].size
    strip = Image.new("RGB", (width, height * len(images)))
    for at, image in enumerate(images):
        strip.paste(image, (0, at * height))
    palette = strip.quantize(64, Image.Quantize.FASTOCTREE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(path, save_all=True, append_images=rest, duration=[frame.milliseconds for frame in frames], loop=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("typick", type=Path, help="the binary to run")
    typick: Path = parser.parse_args().typick
    if not typick.is_file():
        parser.error(f"{typick} is no file")
    with tempfile.TemporaryDirectory() as folder:
        recorder = Recorder(Path(folder))
        make_project(recorder, typick.resolve())
        recorder.tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), "zsh", "-d")
        try:
            play(recorder)
        finally:
            recorder.tmux("kill-server")
        if any(folder in frame.screen for frame in recorder.frames):
            raise SystemExit("a frame shows the temporary directory")
    save(recorder.frames, DOCS / "demo.gif")


if __name__ == "__main__":
    main()
