"""Sparing the garbage collector a long book's millions of objects, none of which is garbage."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Made = TypeVar("Made")

_FROZEN_AT_START = 1000  # some releases of Python freeze a few hundred objects of their own


@contextmanager
def long_lived(make: Callable[[], Made]) -> Iterator[Made]:
    """What `make` returns is not scanned, as it grows or until the block ends."""
    if not gc.isenabled() or gc.get_freeze_count() > _FROZEN_AT_START:  # the caller manages it
        yield make()
        return
    gc.disable()
    try:
        made = make()
        gc.freeze()
    finally:
        gc.enable()
    try:
        yield made
    finally:
        gc.unfreeze()
