"""Plain text that already has one sentence a line."""

import re
from collections.abc import Iterable

from transread.text.model import Sentence
from transread.text.tokens import UNSPACED, tokenize


def plain_sentences(lines: Iterable[str]) -> list[Sentence]:
    """A sentence for every line, even an empty one. Text that is tokenised keeps its tokens."""
    texts = [" ".join(re.sub("[\xad\u200b\u2060\ufeff]", "", line).split()) for line in lines]
    split = str.split if _is_tokenised(texts) else tokenize
    return [Sentence(text, tuple(split(text))) for text in texts]


def _is_tokenised(texts: list[str]) -> bool:
    sample = "\n".join(texts[:: len(texts) // 500 + 1])
    apart = len(re.findall(r"(?m) [,.。，、](?: |$)", sample))
    attached = len(re.findall(r"(?m)\w(?:[,.](?: |$)|[。，、])", sample))
    unsplit = re.search(f"{UNSPACED.pattern}{{25}}", sample)
    return apart > attached and not unsplit
