"""Align a book with its translation, and read both in a browser."""

__version__ = "0.1.0"
