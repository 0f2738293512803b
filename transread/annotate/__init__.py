"""Lemmas, parts of speech, dictionary entries and quality estimates."""
