"""The user's corrections: a log of edits, keyed by span and laid over the alignment."""

from transread.book.corrections.learning import Anchors, confirmed_word_pairs, sentence_anchors
from transread.book.corrections.overlay import corrected_groups
from transread.book.corrections.store import FILE_NAME, locked

__all__ = [
    "FILE_NAME",
    "Anchors",
    "confirmed_word_pairs",
    "corrected_groups",
    "locked",
    "sentence_anchors",
]
