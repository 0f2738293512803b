"""Dictionaries and translation engines: a phrase in, its translations out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from transread.sources.mix import Sources

SOURCE_HELP = (
    "a bilingual source: apertium:eng-spa, freedict:eng-fra, or the path of a dictd or StarDict "
    "dictionary, a phrase table or a TMX memory; may be repeated"
)


def open_sources(
    specs: Iterable[str], source_lang: str | None = None, target_lang: str | None = None
) -> Sources:
    """The named sources as one, each turned to fit the languages. A bad one raises InputError."""
    from transread.sources.mix import Sources
    from transread.sources.specs import open_source

    languages = source_lang, target_lang
    opened = [source for spec in dict.fromkeys(specs) for source in open_source(spec, languages)]
    return Sources(opened, languages)
