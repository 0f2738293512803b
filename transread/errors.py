"""Errors that a user can act on. The command line prints them on one line."""

from os import PathLike


class TransreadError(Exception):
    """The base of every error that transread raises on purpose."""


class InputError(TransreadError):
    """A file or other resource cannot be used. Cause and remedy take no final stop."""

    def __init__(self, file: str | PathLike[str], cause: str, remedy: str) -> None:
        super().__init__(file, cause, remedy)
        self.file, self.cause, self.remedy = file, cause, remedy

    def __str__(self) -> str:
        return f"{self.file}: {self.cause}. {self.remedy}."


class ModelUnavailableError(InputError):
    """An encoder is not in the cache, and could not be downloaded."""


class UnrelatedTextsError(TransreadError):
    """Neither text seems to translate the other."""
