"""Books as files: containers, encodings, repair, and the text of their documents."""

from transread.epub.opening import open_book
from transread.epub.publication import Publication

__all__ = ["Publication", "open_book"]
