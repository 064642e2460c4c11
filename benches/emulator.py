"""A shell command on an emulated terminal, which can be typed into and read. Needs Linux's /proc."""

import fcntl
import os
import re
import select
import signal
import subprocess
import termios
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pyte
from pyte.screens import Char

ALTERNATE_SCREEN = 1049
# pyte would print these: strings for the device, keyboard protocols, and questions about modes.
UNKNOWN = re.compile(rb"\x1b[P_].*?\x1b\\|\x1b\[[<>=?][\d;]*[umq]|\x1b\[\??[\d;]*[$ ][a-z]", re.DOTALL)
UNFINISHED = re.compile(rb"\x1b(\[[0-?]*[ -/]*|[P_][^\x1b]*\x1b?)?\Z")


class Screen(pyte.Screen):
    """Adds the alternate screen and dim text, which is kept as pyte's `blink`."""

    def __init__(self, columns: int, rows: int, device: int) -> None:
        super().__init__(columns, rows)
        self.device = device
        self.is_ambiguous_wide = False
        self.main: tuple[dict[int, dict[int, Char]], int, int] | None = None

    def draw(self, data: str) -> None:
        if self.is_ambiguous_wide:
            data = "".join(letter + " " * (unicodedata.east_asian_width(letter) == "A") for letter in data)
        super().draw(data)

    def write_process_input(self, data: str) -> None:
        os.write(self.device, data.encode())

    def set_mode(self, *modes: int, **kwargs: bool) -> None:
        if ALTERNATE_SCREEN in modes and not self.main:
            self.main = ({y: dict(row) for y, row in self.buffer.items()}, self.cursor.x, self.cursor.y)
            self.buffer.clear()
        super().set_mode(*modes, **kwargs)

    def reset_mode(self, *modes: int, **kwargs: bool) -> None:
        if ALTERNATE_SCREEN in modes and self.main:
            (rows, self.cursor.x, self.cursor.y), self.main = self.main, None
            self.buffer.clear()
            for y, row in rows.items():
                self.buffer[y].update(row)
        super().reset_mode(*modes, **kwargs)

    def select_graphic_rendition(self, *attrs: int, **_: bool) -> None:
        rest = list(attrs) or [0]
        while rest:
            length = (3 if rest[1:2] == [5] else 5) if rest[0] in (38, 48, 58) else 1
            codes, rest = rest[:length], rest[length:]
            if length == 3 and codes[0] != 58 and codes[-1] < 16:
                codes = [codes[0] - 8 + codes[-1] % 8 + 60 * (codes[-1] // 8)]
            if codes[0] != 58:
                super().select_graphic_rendition(*{2: [5], 22: [22, 25]}.get(codes[0], codes))


def style(cell: Char) -> str:
    """What can be seen of a cell's colours and attributes."""
    marks = {"underline": cell.underscore, "reverse": cell.reverse, "strike": cell.strikethrough}
    inked = cell.data != " " or any(marks.values())
    marks |= {"bold": cell.bold, "dim": cell.blink, "italic": cell.italics}
    words = [f"fg:{cell.fg}", *(name for name, on in marks.items() if on)] if inked else []
    return " ".join([*words, f"bg:{cell.bg}"])


@dataclass(frozen=True)
class Picture:
    cells: list[list[str]]
    styles: list[list[str]]
    cursor: tuple[int, int] | None


class Emulator:
    def __init__(self, script: str, size: tuple[int, int], folder: Path, environment: Mapping[str, str]) -> None:
        self.device, self.theirs = os.openpty()
        self.screen = Screen(*size, self.device)
        self.screen.is_ambiguous_wide = "--ambidouble" in script
        self.stream = pyte.ByteStream(self.screen)
        self.unread = b""
        self.resize(*size)
        self.child = subprocess.Popen(
            ["bash", "-c", script],
            stdin=self.theirs,
            stdout=self.theirs,
            stderr=self.theirs,
            cwd=folder,
            env=environment,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def resize(self, columns: int, rows: int) -> None:
        self.screen.resize(rows, columns)
        termios.tcsetwinsize(self.device, (rows, columns))

    def send(self, keys: str) -> None:
        if self.child.poll() is None:
            os.write(self.device, keys.encode())

    def read(self) -> bool:
        """Takes in what was written, and tells whether there was any."""
        if not select.select([self.device], [], [], 0)[0]:
            return False
        data = self.unread + os.read(self.device, 1 << 16)
        end = unfinished.start() if (unfinished := UNFINISHED.search(data)) else len(data)
        self.unread = data[end:]
        data = UNKNOWN.sub(b"", data[:end]).replace(b"\x1b[s", b"\x1b7").replace(b"\x1b[u", b"\x1b8")
        self.stream.feed(re.sub(rb"(?<=[\[;]4):\d", b"", data))
        return True

    def is_working(self) -> bool:
        """Whether a thread runs or waits for a core, which tells a slow machine from an idle program."""
        for process in self._processes():
            with suppress(OSError):
                for thread in Path(f"/proc/{process}/task").iterdir():
                    if (thread / "stat").read_text().rpartition(") ")[2][:1] in ("R", "D"):
                        return True
        return False

    def picture(self) -> Picture:
        screen, cursor = self.screen, self.screen.cursor
        rows = [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(screen.lines)]
        return Picture(
            [[cell.data for cell in row] for row in rows],
            [[style(cell) for cell in row] for row in rows],
            None if cursor.hidden else (cursor.x + 1, cursor.y + 1),
        )

    def close(self) -> None:
        for process in self._processes():
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
        self.child.wait()
        os.close(self.device)
        os.close(self.theirs)

    def _processes(self) -> list[int]:
        """The members of the session that the shell leads."""
        members = []
        for entry in Path("/proc").iterdir():
            with suppress(OSError):
                if entry.name.isdigit() and os.getsid(int(entry.name)) == self.child.pid:
                    members.append(int(entry.name))
        return members
