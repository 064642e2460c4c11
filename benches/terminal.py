"""A finder on a pseudo-terminal, and the moments at which its screen changes. Needs Linux's /proc."""

import fcntl
import os
import re
import select
import subprocess
import termios
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyte

from common import Finder, piped

ROWS, COLUMNS = 40, 120
# A finder is idle after this many seconds with no output and next to no work.
QUIET = 0.15
PATIENCE = 120
# A finder may ask for the cursor's place or the terminal's kind, and wait to be told.
ANSWERS = {b"\x1b[6n": b"\x1b[1;1R", b"\x1b[5n": b"\x1b[0n", b"\x1b[c": b"\x1b[?62c"}


@dataclass(frozen=True)
class Frame:
    milliseconds: float
    rows: list[str]


def row_text(screen: pyte.Screen, row: int) -> str:
    return "".join(screen.buffer[row][column].data for column in range(screen.columns))


class Terminal:
    def __init__(self, device: int, child: subprocess.Popen[bytes], started: float) -> None:
        self.device, self.started = device, started
        self.process = Path(f"/proc/{child.pid}")
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.stream = pyte.ByteStream(self.screen)
        self.rows = [" " * COLUMNS] * ROWS

    def load(self) -> list[Frame]:
        """The frames from the start until the finder is idle."""
        return self._frames(self.started)

    def press(self, keys: str) -> float:
        """The milliseconds until the last change that `keys` cause."""
        pressed = time.perf_counter()
        os.write(self.device, keys.encode())
        return self._frames(pressed)[-1].milliseconds

    def echoes(self, query: str) -> list[float]:
        """Types each letter as soon as the one before is on the screen. Gives the milliseconds that each took."""
        waits = []
        for end, letter in enumerate(query, 1):
            pressed = arrived = time.perf_counter()
            os.write(self.device, letter.encode())
            while not any(f"> {query[:end]}" in row for row in self.screen.display):
                if not select.select([self.device], [], [], PATIENCE)[0]:
                    raise SystemExit(f"the finder did not show a key within {PATIENCE} seconds")
                arrived = time.perf_counter()
                self.stream.feed(self._read())
            waits.append(1000 * (arrived - pressed))
        return waits

    def peak_mebibytes(self) -> float:
        return int(re.findall(r"VmHWM:\s*(\d+)", (self.process / "status").read_text())[0]) / 1024

    def _frames(self, since: float) -> list[Frame]:
        frames: list[Frame] = []
        while not frames:
            # Emulating a screen is slow, so it waits until the timing is over.
            for arrived, data in self._listen(since + PATIENCE):
                self.stream.feed(data)
                dirty = self.screen.dirty
                rows = [row_text(self.screen, at) if at in dirty else row for at, row in enumerate(self.rows)]
                dirty.clear()
                if rows != self.rows:
                    self.rows = rows
                    frames.append(Frame(1000 * (arrived - since), rows))
        return frames

    def _listen(self, deadline: float) -> list[tuple[float, bytes]]:
        """The output until the finder is idle, with the time at which each piece came."""
        pieces: list[tuple[float, bytes]] = []
        while time.perf_counter() < deadline:
            worked = self.cpu_seconds()
            if select.select([self.device], [], [], QUIET)[0]:
                data = self._read()
                pieces.append((time.perf_counter(), data))
                for question, answer in ANSWERS.items():
                    if question in data:
                        os.write(self.device, answer * data.count(question))
            elif self.cpu_seconds() - worked <= QUIET / 4:
                return pieces
        raise SystemExit(f"the finder did not answer and fall idle within {PATIENCE} seconds")

    def _read(self) -> bytes:
        try:
            return os.read(self.device, 1 << 16)
        except OSError as error:
            raise SystemExit("the finder ended early; try its command in a terminal") from error

    def cpu_seconds(self) -> float:
        user, system = (self.process / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


@contextmanager
def opened(finder: Finder, path: Path | None) -> Iterator[Terminal]:
    """Runs `cat PATH | FINDER`, or the finder alone."""
    with ExitStack() as stack:
        ours, theirs = os.openpty()
        stack.callback(os.close, ours)
        termios.tcsetwinsize(theirs, (ROWS, COLUMNS))
        started = time.perf_counter()
        child = subprocess.Popen(
            finder.command,
            stdin=stack.enter_context(piped([path])) if path else theirs,
            stdout=subprocess.DEVNULL,
            stderr=theirs,
            env=finder.environment,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(theirs, termios.TIOCSCTTY, 0),
        )
        stack.callback(child.wait)
        stack.callback(child.kill)
        os.close(theirs)
        yield Terminal(ours, child, started)
