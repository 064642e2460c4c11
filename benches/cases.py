"""Queries for rank.py, each with the line that it means. All but the misspellings are generated."""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from common import corpus

KEYBOARD = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
BESIDE = {key: [near for near in row if abs(row.index(near) - row.index(key)) == 1] for row in KEYBOARD for key in row}
LATIN_KEYS, RUSSIAN_KEYS = "qwertyuiop[]asdfghjkl;'zxcvbnm,.", "йцукенгшщзхъфывапролджэячсмитьбю"
TO_LATIN_KEYS, TO_RUSSIAN_KEYS = str.maketrans(RUSSIAN_KEYS, LATIN_KEYS), str.maketrans(LATIN_KEYS, RUSSIAN_KEYS)


class Case(NamedTuple):
    query: str
    meant: str


def slipped(text: str, chance: Random) -> str | None:
    """`text` with one slip of the fingers, if it has two different letters side by side."""
    places = [at for at in range(len(text) - 1) if len(BESIDE.keys() & text[at : at + 2]) == 2]
    if not places:
        return None
    at = chance.choice(places)
    key, following = text[at], text[at + 1]
    stray = chance.choice(BESIDE[key])
    swapped, missed, added, dropped = following + key, stray + following, key + stray + following, following
    return text[:at] + chance.choice([swapped, missed, added, dropped]) + text[at + 2 :]


def misspellings(half: int, words: list[str], _: Random) -> Iterator[Case]:
    """codespell's. The words fall into two halves, so that what is tuned on one can be checked on the other."""
    known = set(words)
    for entry in corpus("misspellings").read_text(encoding="utf-8").splitlines():
        case = Case(*entry.split("->"))
        is_usable = case.meant in known and case.query not in known and re.fullmatch("[a-z]{4,}", case.query)
        if is_usable and zlib.crc32(case.meant.encode()) % 2 == half:
            yield case


def listed_misspellings(name: str, words: list[str], _: Random) -> Iterator[Case]:
    """From a file with `wrong->right` on each line."""
    known = set(words)
    entries = (Case(*entry.split("->")) for entry in corpus(name).read_text(encoding="utf-8").splitlines())
    return (case for case in entries if case.meant in known and case.query not in known)


@dataclass(frozen=True)
class File:
    path: str
    folder: str
    stem: str
    # What must be typed before the name: the folder, if other files have that name.
    lead: str

    @property
    def parts(self) -> list[str]:
        return re.split("[-_]+", self.stem)


def nameable_files(paths: list[str]) -> Iterator[File]:
    """The files that their folder and stem single out, unlike x.c beside x.h."""
    places = []
    for path in paths:
        folders, _, name = path.lower().rpartition("/")
        places.append((folders.rpartition("/")[2], name.rsplit(".", 1)[0]))
    in_folder, anywhere = Counter(places), Counter(stem for _, stem in places)
    for path, (folder, stem) in zip(paths, places, strict=True):
        if in_folder[folder, stem] == 1 and folder.isalnum() and re.fullmatch("[a-z][-a-z0-9_]{4,23}", stem):
            yield File(path, folder, stem, f"{folder} " if anywhere[stem] > 1 else "")


def file_names(paths: list[str], _: Random) -> Iterator[Case]:
    return (Case(file.lead + file.stem, file.path) for file in nameable_files(paths))


def file_abbreviations(paths: list[str], _: Random) -> Iterator[Case]:
    for file in nameable_files(paths):
        if len(file.parts) > 1:
            yield Case("".join(word[:3] for word in [file.folder, *file.parts]), file.path)


def skipped_levels(paths: list[str], _: Random) -> Iterator[Case]:
    """A folder two levels up, a slash and the name, where the name alone is not enough."""
    files = [(file, file.path.lower().split("/")) for file in nameable_files(paths)]
    below = Counter(
        (folder, path.lower().rpartition("/")[2].rsplit(".", 1)[0])
        for path in paths
        for folder in set(path.lower().split("/")[:-1])
    )
    for file, levels in files:
        if file.lead and len(levels) > 3 and below[levels[-3], file.stem] == 1:
            yield Case(f"{levels[-3]}/{file.stem}", file.path)


def file_slips(paths: list[str], chance: Random) -> Iterator[Case]:
    for file in nameable_files(paths):
        if typed := slipped(file.stem, chance):
            yield Case(file.lead + typed, file.path)


def run_together_slips(paths: list[str], chance: Random) -> Iterator[Case]:
    for file in nameable_files(paths):
        if len(file.parts) > 1 and (typed := slipped("".join(file.parts), chance)):
            yield Case(file.lead + typed, file.path)


def command_words(commands: list[str], _: Random) -> Iterator[Case]:
    """A command's first word, and one that no other command has."""
    vocabularies = [list(dict.fromkeys(re.findall("[a-z]{4,16}", command.lower()))) for command in commands]
    uses = Counter(word for words in vocabularies for word in words)
    for command, words in zip(commands, vocabularies, strict=True):
        telling = next((word for word in words[1:] if uses[word] == 1), "")
        if len(telling) >= 5:
            yield Case(f"{words[0]} {telling}", command)


def command_slips(commands: list[str], chance: Random) -> Iterator[Case]:
    for query, command in command_words(commands, chance):
        first, telling = query.split()
        if typed := slipped(telling, chance):
            yield Case(f"{first} {typed}", command)


def history_starts(slip_in: int | None, history: list[str], chance: Random) -> Iterator[Case]:
    """A command and the start of its argument, of which number `slip_in` is mistyped. The newest such line is meant."""
    seen = set()
    for line in history:
        if not (start := re.match("([a-z]{3,}) ([a-z]{4,})", line)):
            continue
        words = [start[1], start[2][: chance.randint(2 if slip_in is None else 4, 7)]]
        meant = next(other for other in history if other.startswith(" ".join(words)))
        if slip_in is not None:
            words[slip_in] = slipped(words[slip_in], chance) or ""
        query = " ".join(words)
        is_mistyped = min(map(len, words)) >= 3 and not any(other.startswith(query) for other in history)
        if query not in seen and (slip_in is None or is_mistyped):
            seen.add(query)
            yield Case(query, meant)


def russian_words(words: list[str], chance: Random) -> Iterator[Case]:
    """A sample of those with five letters or more, as they are typed with the Latin layout on."""
    for word in chance.sample(words, min(len(words), 20_000)):
        if len(word) >= 5 and set(word) <= set(RUSSIAN_KEYS):
            yield Case(word.translate(TO_LATIN_KEYS), word)


def russian_slips(words: list[str], chance: Random) -> Iterator[Case]:
    """Typed in Russian, with a slip that makes no other word."""
    known = set(words)
    for keys, word in russian_words(words, chance):
        typed = (slipped(keys, chance) or keys).translate(TO_RUSSIAN_KEYS)
        if typed not in known:
            yield Case(typed, word)


def russian_slips_in_latin_layout(words: list[str], chance: Random) -> Iterator[Case]:
    return (Case(typed.translate(TO_LATIN_KEYS), word) for typed, word in russian_slips(words, chance))


def own_words(pattern: str, words: list[str], chance: Random) -> Iterator[Case]:
    """A sample of those that fit `pattern`, as they are written."""
    sample = chance.sample(words, min(len(words), 20_000))
    return (Case(word, word) for word in sample if re.fullmatch(pattern, word))


def chinese_slips(words: list[str], chance: Random) -> Iterator[Case]:
    """With another character of the same sound, as an input method offers it, that makes no other word."""
    known = set(words)
    syllables = {word: query.split() for query, word in readings("chinese")}
    homophones = defaultdict(list)
    for word, sounds in syllables.items():
        for character, sound in zip(word, sounds, strict=False):
            homophones[sound].append(character)
    for _, word in own_words(".{3,}", list(syllables), chance):
        at = chance.randrange(len(syllables[word]))
        typed = word[:at] + chance.choice(homophones[syllables[word][at]]) + word[at + 1 :]
        if typed not in known:
            yield Case(typed, word)


def kana_slips(words: list[str], chance: Random) -> Iterator[Case]:
    """With two kana swapped, or one doubled or left out, so as to make no other word."""
    known = set(words)
    for _, word in own_words("[ぁ-んァ-ンー]{5,}", words, chance):
        at = chance.randrange(len(word) - 1)
        kana, following = word[at], word[at + 1]
        typed = word[:at] + chance.choice([following + kana, kana + kana + following, following]) + word[at + 2 :]
        if typed not in known:
            yield Case(typed, word)


def words_in_russian_layout(words: list[str], _: Random) -> Iterator[Case]:
    return (Case(word.translate(TO_RUSSIAN_KEYS), word) for word in words if re.fullmatch("[a-z]{4,}", word))


def other_kana(words: list[str], _: Random) -> Iterator[Case]:
    """A word of katakana, typed in hiragana."""
    known = set(words)
    to_hiragana = {code: code - ord("ァ") + ord("ぁ") for code in range(ord("ァ"), ord("ン") + 1)}
    cases = (Case(word.translate(to_hiragana), word) for word in words if re.fullmatch("[ァ-ンー]{3,}", word))
    return (case for case in cases if case.query not in known)


def readings(language: str) -> Iterator[Case]:
    """From setup.py's list. The syllables of Chinese have spaces between them."""
    entries = corpus(f"{language}-latin").read_text(encoding="utf-8").splitlines()
    cases = dict.fromkeys(Case(*entry.rsplit("->", 1)) for entry in entries)
    return (case for case in cases if re.fullmatch("[a-z][-a-z ]{4,}", case.query))


def transliterations(language: str, _words: list[str], _: Random) -> Iterator[Case]:
    return (Case(re.sub("[- ]", "", query), word) for query, word in readings(language))


def transliteration_slips(language: str, words: list[str], chance: Random) -> Iterator[Case]:
    """Of the words that their spelling singles out."""
    cases = list(transliterations(language, words, chance))
    meanings = Counter(case.query for case in cases)
    for query, word in cases:
        if meanings[query] == 1 and (typed := slipped(query, chance)) and typed not in meanings:
            yield Case(typed, word)


def pinyin_initials(_words: list[str], _: Random) -> Iterator[Case]:
    cases = (Case("".join(syllable[0] for syllable in query.split()), word) for query, word in readings("chinese"))
    return (case for case in cases if len(case.query) >= 4)


Maker = Callable[[list[str], Random], Iterator[Case]]


def draw(make: Maker, lines: list[str], count: int, seed: int) -> list[Case]:
    """Up to `count` cases, leaving out any query that means several lines."""
    chance = Random(seed)
    cases = list(make(lines, chance))
    meanings = Counter(case.query for case in cases)
    clear = [case for case in cases if meanings[case.query] == 1]
    return chance.sample(clear, min(count, len(clear)))
