"""Dictionaries and translation engines: a phrase in, its translations out."""
