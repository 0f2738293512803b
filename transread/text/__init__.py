"""Documents cut into sentences and tokens; languages."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from transread.text.plain import plain_sentences
    from transread.text.segmented import SegmentedBook, segment

__all__ = ["SegmentedBook", "plain_sentences", "segment"]
_MODULES = {"SegmentedBook": ".segmented", "segment": ".segmented", "plain_sentences": ".plain"}


def __getattr__(name: str) -> Any:
    # On demand, so that importing `text.model` does not load numpy and the EPUB reader.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)
