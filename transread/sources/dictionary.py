"""What dictd and StarDict dictionaries share: an index of articles written for people."""

import gzip
import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from transread.errors import InputError
from transread.sources.phrases import has_letters, key_of, known_share
from transread.sources.table import Languages, Table
from transread.text.language import normalize_language

UNPACKED_LIMIT = 2 << 30  # bytes; the largest FreeDict is under a tenth of it
REINSTALL = "Install or download the dictionary again"

_LONGEST_TRANSLATION = 6  # words and marks; what is longer is a definition
_NAMED_PAIR = re.compile(r"(?:freedict|wikdict)[-_]([a-z]{2,3})[-_]([a-z]{2,3})(?![a-z])", re.I)
_SENSE_NUMBER = re.compile(r"^(?:\d+[.)]|[IVX]+\.|[a-z]\)|[•*-])\s+|\s\d+\.$")
_WORD_CLASS = re.compile(r"^(?:(?:n|[mf]|v|v[ti]|adj|adv|prep|pron|conj|interj)\.\s+)+")
_ASIDE = re.compile(r"<[^<>]*>|\[[^][]*]|\([^()]*\)|\{[^{}]*}|(?<!\S)/[^/]*/(?![^\s,;])")
_REMARK = re.compile(r'^(?:"|(?:see(?: also)?|note|synonyms?|antonyms?)\s*:)', re.I)
_SEPARATOR = re.compile("[,;，；、،]")
_PLACEHOLDER = re.compile(r"\b(?:sth|sb|qch|qqch|qn|qqn|etw|jdn|jdm|jds)\.(?:/|(?!\S))")
_INNER_MARK = re.compile(" ['.-] ")


class Dictionary(Table):
    """An article is parsed only when asked for, since a book needs few of them."""

    def __init__(
        self,
        path: Path,
        name: str,
        index: Iterable[tuple[str, int, int]],  # headword, offset and size
        articles: bytes,
        decode: Callable[[bytes], str],
    ) -> None:
        super().__init__(name, (), named_languages(f"{path.parent.name} {path.name} {name}"))
        self._articles, self._decode = articles, decode
        self._places: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        self._headwords: dict[int, str] = {}  # an article's own, since synonyms come last
        for headword, offset, size in index:
            if offset + size > len(articles):
                raise InputError(path, "the index points beyond the end of the articles", REINSTALL)
            if key := key_of(headword):
                self._places[key].append((offset, size))
                self._headwords.setdefault(offset, key)

    def __bool__(self) -> bool:
        return bool(self._places)

    def lookup(self, key: str) -> Collection[str]:
        if key not in self._translations:
            senses = self.senses(key)
            if not senses:
                return ()
            self._translations[key] = tuple(dict.fromkeys(_translations_in(senses)))
        return self._translations[key]

    def pairs(self) -> Iterable[tuple[str, str]]:
        return ((key, other) for key in self._places for other in self.lookup(key))

    def senses(self, key: str) -> list[str]:
        """The lines of the headword's articles, without their headings, as plain text."""
        if key not in self._places:
            key = _INNER_MARK.sub("", key)  # dictd's index has `aujourdhui`
        lines: list[str] = []
        for offset, size in dict.fromkeys(self._places.get(key, ())):
            text = self._decode(self._articles[offset : offset + size])
            article = [line for raw in text.splitlines() if (line := " ".join(raw.split()))]
            headed = len(article) > 1 and _is_heading(article[0], key, self._headwords[offset])
            lines += article[headed:]
        return lines

    def explains(self, lang: str | None, other: str | None) -> bool:
        """Whether the headwords are in `lang`: by the name, or else more so than in `other`."""
        if self.languages[0]:
            return self.languages[0] == lang
        keys = list(self._places)
        sample = keys[:: len(keys) // 300 + 1]
        own, rival = (known_share(sample, each) for each in (lang, other))
        return own is None or own >= (rival or 0)


def named_languages(name: str) -> Languages:
    match = _NAMED_PAIR.search(name)
    return (normalize_language(match[1]), normalize_language(match[2])) if match else (None, None)


def read_beside(path: Path, *suffixes: str) -> bytes:
    """The content, unpacked, of the first file that has `path`'s stem and one of the suffixes."""
    wanted = [f"{path.stem}{suffix}".lower() for suffix in suffixes]
    beside = {other.name.lower(): other for other in path.parent.iterdir()}
    found = next((beside[name] for name in wanted if name in beside), None)
    if found is None:
        cause = f"no {path.stem}{' or '.join(suffixes)} beside it"
        raise InputError(path, cause, "Keep all of the dictionary's files in one folder")
    if found.suffix.lower() not in (".dz", ".gz"):
        return found.read_bytes()
    content = bytearray()
    try:
        with gzip.open(found) as stream:
            while len(content) <= UNPACKED_LIMIT and (block := stream.read(1 << 22)):
                content += block
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(found, "the file is cut short or damaged", REINSTALL) from error
    if len(content) > UNPACKED_LIMIT:
        raise InputError(found, "it unpacks to more than 2 GB", "Use a smaller dictionary")
    return bytes(content)


def _is_heading(line: str, *keys: str) -> bool:
    forms = _SEPARATOR.split(_ASIDE.sub("", line))
    return not {_letters(key_of(form)) for form in forms}.isdisjoint(map(_letters, keys))


def _letters(key: str) -> str:
    return "".join(filter(str.isalnum, key))


def _translations_in(senses: Iterable[str]) -> Iterable[str]:
    for sense in senses:
        sense = _WORD_CLASS.sub("", _SENSE_NUMBER.sub("", sense))
        if _REMARK.match(sense):
            continue
        for _ in range(2):  # brackets nest
            sense = _ASIDE.sub("", sense)
        for item in _SEPARATOR.split(_PLACEHOLDER.sub("", sense)):
            key = key_of(item.strip(" .!?"))
            # A script without spaces has an atom a character, so count the item's own spaces.
            if has_letters(key) and len(item.split()) <= _LONGEST_TRANSLATION:
                yield key
                if key.startswith("to "):  # as English verbs are cited
                    yield key.removeprefix("to ")
