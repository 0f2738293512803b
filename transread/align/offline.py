"""The offline engine, which learns all that it needs from the two books."""

from transread.align.composed import compose

align_books = compose("offline", "offline")
