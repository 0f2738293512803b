"""Sources that list their phrases, and so answer from memory."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

Languages = tuple[str | None, str | None]


class Table:
    """Translations by phrase. Both are keys, as `phrases.key_of` makes them."""

    def __init__(
        self, name: str, pairs: Iterable[tuple[str, str]] = (), languages: Languages = (None, None)
    ) -> None:
        self.name = name
        self.languages = languages
        listed: defaultdict[str, list[str]] = defaultdict(list)
        for phrase, translation in pairs:
            if phrase and translation:
                listed[phrase].append(translation)
        self._translations = {phrase: tuple(dict.fromkeys(t)) for phrase, t in listed.items()}

    def __bool__(self) -> bool:
        return bool(self._translations)

    def lookup(self, key: str) -> Collection[str]:
        return self._translations.get(key, ())

    def pairs(self) -> Iterable[tuple[str, str]]:
        return ((key, other) for key, others in self._translations.items() for other in others)

    @cached_property
    def inverse(self) -> "Table":
        first, second = self.languages
        return Table(self.name, ((other, key) for key, other in self.pairs()), (second, first))
