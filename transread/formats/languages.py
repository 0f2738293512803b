"""Language tags, as files and their names spell them."""

import re

from transread.text.language import normalize_language

_TAG = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8})*")
# Enough to tell a column heading or an extension that is a language from one that is not.
_NAMES = dict(
    entry.split(":")
    for entry in """
    afrikaans:af albanian:sq arabic:ar armenian:hy basque:eu belarusian:be bengali:bn bosnian:bs
    breton:br bulgarian:bg catalan:ca chinese:zh croatian:hr czech:cs danish:da dutch:nl english:en
    esperanto:eo estonian:et finnish:fi french:fr galician:gl georgian:ka german:de greek:el
    gujarati:gu hebrew:he hindi:hi hungarian:hu icelandic:is indonesian:id irish:ga italian:it
    japanese:ja kazakh:kk korean:ko latin:la latvian:lv lithuanian:lt macedonian:mk malay:ms
    maltese:mt marathi:mr nepali:ne norwegian:no bokmål:nb nynorsk:nn persian:fa polish:pl
    portuguese:pt romanian:ro russian:ru serbian:sr slovak:sk slovenian:sl spanish:es swahili:sw
    swedish:sv tagalog:tl tamil:ta telugu:te thai:th turkish:tr ukrainian:uk urdu:ur vietnamese:vi
    welsh:cy yiddish:yi français:fr anglais:en deutsch:de englisch:en español:es inglés:en
    """.split()  # noqa: SIM905
)


def tidy_tag(tag: str | None) -> str | None:
    """`en-US` for `EN_us`; None for what is not a language's tag."""
    tag = (tag or "").strip()
    if not _TAG.fullmatch(tag) or tag.lower() == "und":
        return None
    language, *rest = re.split("[-_]", tag.lower())
    cases = {2: str.upper, 4: str.title}
    return "-".join([language, *(cases.get(len(part), str)(part) for part in rest)])


def known_language(word: str) -> str | None:
    """The tag of `fr`, `pt_BR` or `French`; None for a word that may be anything else."""
    tag = tidy_tag(word)
    if tag and re.fullmatch(r"[a-z]{2}(-[A-Z]\w{1,3})?", tag) and tag[:2] in _NAMES.values():
        return tag
    return _NAMES.get(word.strip().casefold())


def same_language(one: str | None, other: str | None) -> bool:
    """Whether both name one language. `en` is `en-US`, but `en-GB` is not."""
    if not one or not other or normalize_language(one) != normalize_language(other):
        return False
    variants = one.partition("-")[2], other.partition("-")[2]
    return not all(variants) or variants[0] == variants[1]
