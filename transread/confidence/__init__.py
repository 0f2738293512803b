"""Measures of how far a link can be trusted, whichever aligner made it."""
