"""The book folder: building it, indexing it, correcting it."""
