"""The bytes that xterm sends for a key or a click, by fzf's name for it."""

import re

PLAIN = {"enter": "\r", "esc": "\x1b", "tab": "\t", "shift-tab": "\x1b[Z", "btab": "\x1b[Z", "space": " "}
PLAIN |= {"backspace": "\x7f", "bs": "\x7f", "ctrl-space": "\0", "ctrl-/": "\x1f"}
PLAIN |= {"f1": "\x1bOP", "f2": "\x1bOQ", "f3": "\x1bOR", "f4": "\x1bOS"}
LETTERS = {"up": "A", "down": "B", "right": "C", "left": "D", "home": "H", "end": "F"}
NUMBERS = {"insert": 2, "delete": 3, "del": 3, "page-up": 5, "pgup": 5, "page-down": 6, "pgdn": 6}
NUMBERS |= {"f5": 15, "f6": 17, "f7": 18, "f8": 19, "f9": 20, "f10": 21, "f11": 23, "f12": 24}
BUTTONS = {"click": 0, "double-click": 0, "right-click": 2, "shift-click": 4, "scroll-up": 64, "scroll-down": 65}
BUTTONS |= {"press": 0, "drag": 32, "release": 0}


def encode(name: str) -> str:
    """Whatever names no key is typed as it stands."""
    if name in PLAIN:
        return PLAIN[name]
    if (mouse := re.fullmatch(r"([a-z-]+):(\d+),(\d+)", name)) and mouse[1] in BUTTONS:
        event = f"\x1b[<{BUTTONS[mouse[1]]};{mouse[2]};{mouse[3]}"
        if "click" in name:
            return f"{event}M{event}m" * (1 + ("double" in name))
        return event + ("m" if "release" in name else "M")
    base = re.sub(r"^((ctrl|alt|shift)-)+", "", name)
    held = name.removesuffix(base)
    modifier = 1 + ("shift" in held) + 2 * ("alt" in held) + 4 * ("ctrl" in held)
    if base in LETTERS:
        return f"\x1b[1;{modifier}{LETTERS[base]}" if held else f"\x1b[{LETTERS[base]}"
    if base in NUMBERS:
        return f"\x1b[{NUMBERS[base]};{modifier}~" if held else f"\x1b[{NUMBERS[base]}~"
    if "alt" in held:
        return "\x1b" + encode(name.replace("alt-", "", 1))
    return chr(ord(base) & 0x1F) if held == "ctrl-" and len(base) == 1 else name
