"""Invented bitexts whose right alignment is known: a random language, and a cipher of it."""

from typing import NamedTuple

import numpy as np

from transread.text.model import Sentence

WORDS = 900


class Invented(NamedTuple):
    source: list[Sentence]
    target: list[Sentence]
    links: set[tuple[tuple[int, ...], tuple[int, ...]]]


def source_word(number):
    return "".join("abcdefghi"[int(digit)] for digit in np.base_repr(number, 9)) + "u"


def latin_word(number):
    return "".join("lmnprstvz"[int(d)] for d in np.base_repr(number, 9)) + "o"


def han_word(number):
    return chr(0x4E00 + number)


def sentence(numbers, spell):
    words = [spell(number) for number in numbers]
    if spell is han_word:
        return Sentence("".join(words) + "。", (*words, "。"))
    return Sentence(" ".join(words).capitalize() + ".", (*words, "."))


def invent(count, seed=0, spell=latin_word, regrouped=0.12):
    """So many links, with no cognate. Some sentences are split in translation, and some merged."""
    rng = np.random.default_rng(seed)
    shares = 1 / np.arange(3, WORDS + 3)
    source, target, links = [], [], set()
    for _ in range(count):
        m, n = [(1, 1), (1, 2), (2, 1)][rng.choice(3, p=(1 - regrouped, *[regrouped / 2] * 2))]
        size = (m + n - 1) * (3 + int(rng.gamma(2, 6)))
        numbers = rng.choice(WORDS, size, p=shares / shares.sum())
        links.add(
            (tuple(range(len(source), len(source) + m)), tuple(range(len(target), len(target) + n)))
        )
        source += [sentence(part, source_word) for part in np.array_split(numbers, m)]
        target += [sentence(part, spell) for part in np.array_split(numbers, n)]
    return Invented(source, target, links)


def recall(found, wanted):
    return len({link[:2] for link in found} & wanted) / len(wanted)


def holds_each_once(links, source, target):
    return all(
        sorted(index for link in links for index in link[side]) == list(range(len(text)))
        for side, text in enumerate((source, target))
    )
