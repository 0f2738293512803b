"""Reading users' text files however they were saved, and writing files whole or not at all."""

from transread.files.atomic import atomic_text, atomic_write
from transread.files.tables import Record, Row, read_rows, read_table, write_csv
from transread.files.text import decode_text, iter_lines, read_lines, read_text

__all__ = [
    "Record",
    "Row",
    "atomic_text",
    "atomic_write",
    "decode_text",
    "iter_lines",
    "read_lines",
    "read_rows",
    "read_table",
    "read_text",
    "write_csv",
]
