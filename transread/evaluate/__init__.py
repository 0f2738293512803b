"""Scores of an alignment against a reference."""
