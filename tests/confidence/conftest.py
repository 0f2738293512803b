import random

import pytest

from transread.align.model import TokenPair

# Each column of a clause is an English phrase and its French, in the same order of words.
SUBJECTS = ["dog chien", "king roi", "cat chat", "horse cheval", "doctor médecin", "boy garçon"]
VERBS = ["sees voit", "finds trouve", "sells vend", "wants veut", "hides cache", "breaks casse"]
OBJECTS = ["bread pain", "book livre", "boat bateau", "hat chapeau", "bed lit", "wine vin"]


@pytest.fixture(scope="session")
def corpus():
    """Pairs such as `the dog sees a boat .`, in which token k translates token k."""
    choose = random.Random(0).choice
    links = frozenset((k, k) for k in range(6))
    pairs = []
    for _ in range(80):
        words = ["the le", choose(SUBJECTS), choose(VERBS), "a un", choose(OBJECTS), ". ."]
        pairs.append(TokenPair(*zip(*map(str.split, words), strict=True), links, links))
    return pairs
