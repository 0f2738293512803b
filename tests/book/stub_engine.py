"""An engine that costs nothing, for tests of what surrounds the real ones.

It pairs sentences in order, and the first word of each.
"""

from itertools import zip_longest

from transread.align.model import AlignedLink, ChunkLink, SentenceLink, WordLink


class StubEngine:
    def __init__(self, batch_size=2, certainty=0.9):
        self.batch_size, self.certainty = batch_size, certainty
        self.calls = []

    def __call__(self, source, target, options, done=()):
        self.calls.append({"source": source, "target": target, "options": options, "done": done})
        links = [self.link(i, j) for i, j in zip_longest(range(len(source)), range(len(target)))]
        for start in range(len(done) * self.batch_size, len(links), self.batch_size):
            yield links[start : start + self.batch_size]

    def link(self, i, j):
        left, right = (() if index is None else (index,) for index in (i, j))
        sentences = SentenceLink(left, right, self.certainty)
        if not (left and right):
            return AlignedLink(sentences)
        chunks = [ChunkLink(range(2), range(2), 0.7, None), ChunkLink(range(1), range(1), 0.6, 0)]
        return AlignedLink(sentences, [WordLink(0, 0, 0.8)], chunks)
