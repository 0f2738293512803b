"""Align a book with its translation, and read both in a browser.

Only the names in `__all__` are public. They load on first use, so that the command starts fast.
"""

__version__ = "0.1.0"

__all__ = [
    "BuildResult",
    "Coverage",
    "Gap",
    "InputError",
    "ModelUnavailableError",
    "Progress",
    "TransreadError",
    "UnrelatedTextsError",
    "build",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from transread.api import (
        BuildResult,
        Coverage,
        Gap,
        InputError,
        ModelUnavailableError,
        Progress,
        TransreadError,
        UnrelatedTextsError,
        build,
    )
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from transread import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})
