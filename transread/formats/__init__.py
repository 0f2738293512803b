"""Other formats of the field: one file a format, one table."""
