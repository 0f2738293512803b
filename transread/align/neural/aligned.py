"""Two encoded passages with their reference links."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from transread.align.model import SentenceLink
from transread.align.neural.corpus import Passage, Vocabulary
from transread.align.neural.variations import with_sentences, with_tokens
from transread.align.recutting import Side, recut


class Aligned(NamedTuple):
    source: Passage
    target: Passage
    words: Vocabulary
    links: Sequence[SentenceLink]

    def keeping(self, source: Sequence[int], target: Sequence[int]) -> "Aligned":
        """Only these sentences. A link that loses a whole side becomes a null one."""
        rows, columns = ({old: new for new, old in enumerate(kept)} for kept in (source, target))
        links = [
            SentenceLink(
                tuple(rows[i] for i in link.source if i in rows),
                tuple(columns[j] for j in link.target if j in columns),
            )
            for link in self.links
        ]
        return Aligned(
            with_sentences(self.source, np.array(source)),
            with_sentences(self.target, np.array(target)),
            self.words,
            [link for link in links if link.source or link.target],
        )

    def recut(self, rng: np.random.Generator) -> "Aligned":
        source, target, links = recut(self.source.sentences, self.target.sentences, self.links, rng)
        return Aligned(
            _as_cut(self.source, source), _as_cut(self.target, target), self.words, links
        )


def _as_cut(passage: Passage, side: Side) -> Passage:
    starts = np.cumsum([0, *(len(sentence.tokens) for sentence in side.sentences)])
    return with_tokens(passage, side.origins, starts)._replace(sentences=side.sentences)
