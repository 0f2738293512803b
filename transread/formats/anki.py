"""Anki decks (`.apkg`)."""

from transread.formats.anki_deck import Card, write_deck

__all__ = ["Card", "write_deck"]
