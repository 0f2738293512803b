"""A made-up text in three languages, whose right lexicon is known."""

import random

NOUNS = [
    ("cat", "chat", "Katze"),
    ("dog", "chien", "Hund"),
    ("bird", "oiseau", "Vogel"),
    ("horse", "cheval", "Pferd"),
    ("potato", "pomme de terre", "Kartoffel"),
    ("moon", "lune", "Mond"),
]
VERBS = [("sees", "voit", "sieht"), ("loves", "aime", "liebt"), ("hears", "entend", "hört")]


def sentences(count=60):
    chance = random.Random(0)
    lines = []
    for _ in range(count):
        (one, other), verb = chance.sample(NOUNS, 2), chance.choice(VERBS)
        lines.append(tuple(f"{one[n]} {verb[n]} {other[n]} ." for n in range(3)))
    return lines
