"""Lemmas, parts of speech, dictionary entries and quality estimates."""

from transread.annotate.annotator import Annotator, annotate

__all__ = ["Annotator", "annotate"]
