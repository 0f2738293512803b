"""Stored figures as the cells of a table."""

from typing import Any

from benchmarks.accuracy.data import Figures

Table = list[list[str]]  # the header first

MISSING = "not measured"


class Lookup:
    def __init__(self, figures: Figures) -> None:
        self._figures = figures

    def value(self, path: str) -> Any:
        """A path such as `sentences/verne/link` begins with its section."""
        found: Any = self._figures
        for name in path.split("/"):
            found = found.get(name) if isinstance(found, dict) else None
        return found

    def __call__(self, path: str, form: str = ".1f") -> str:
        value = self.value(path)
        return MISSING if value is None else format(value, form)
