"""The neural engine as a word aligner."""

from transread.align.neural.scoring import word_links as align

__all__ = ["align"]
