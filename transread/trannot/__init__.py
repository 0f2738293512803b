"""The trAnnot format: its model, reader, writer and validator."""
