"""Phrases in a form that letter case, typography and tokenisation do not change."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

import regex
import simplemma
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_ATOM = regex.compile(rf"[\w--[{_UNSPACED}]]+|\S", regex.V1)
_VARIANTS = str.maketrans(
    {"’": "'", "ʼ": "'", "‘": "'", "‐": "-", "\u00ad": "", "œ": "oe"} | dict.fromkeys("“”«»„", '"')
)
_SIMPLEMMA_CODES = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs", "sh": "hbs"}
# Where simplemma would mislead a learner: it files `je` under `moi` and `notre` under `son`,
# and knows no elision.
_FRENCH_FORMS = (
    "je j',me m',tu,te t',il,elle,ils,elles,eux,nous,vous,se s',le l',de d',ne n',ce c',"
    "que qu',jusque jusqu',lorsque lorsqu',puisque puisqu',quoique quoiqu',"
    "mon ma mes,ton ta tes,notre nos,votre vos,leur leurs"
)
_FRENCH = {form: forms[0] for forms in map(str.split, _FRENCH_FORMS.split(",")) for form in forms}


def key_of(phrase: str) -> str:
    """Lower-case words and marks, single-spaced: `L’homme` and `l' homme` give `l ' homme`."""
    if phrase.isascii() and phrase.isalnum():
        return phrase.lower()
    plain = unicodedata.normalize("NFKC", phrase).lower().translate(_VARIANTS)
    return " ".join(_ATOM.findall(plain))


def has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def known_share(words: Sequence[str], lang: str | None) -> float | None:
    """How many of the words are the language's; None if there is no list of them."""
    code = _SIMPLEMMA_CODES.get(lang or "", lang)
    if code not in SUPPORTED_LANGUAGES:
        return None
    return sum(simplemma.is_known(word, code) for word in words) / len(words)


@lru_cache(maxsize=1 << 17)
def lemma_of(word: str, lang: str | None) -> str:
    """The word's dictionary form, or the word itself where none is known."""
    code = _SIMPLEMMA_CODES.get(lang or "", lang)
    if code not in SUPPORTED_LANGUAGES or not has_letters(word):
        return word
    plain = word.replace("’", "'")
    if code == "fr" and plain.lower() in _FRENCH:
        return _FRENCH[plain.lower()]
    return simplemma.lemmatize(plain, code)
