"""The neural engine as a sentence aligner."""

from collections.abc import Sequence

from transread.align.model import Options, SentenceLink
from transread.align.neural.engine import align_books
from transread.text.model import Sentence


def align(
    source: Sequence[Sentence], target: Sequence[Sentence], options: Options
) -> list[SentenceLink]:
    batches = align_books(source, target, options, with_words=False)
    return [link.sentences for batch in batches for link in batch]
