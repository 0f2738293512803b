"""Where transread keeps the user's files."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """For what can be fetched or computed again: models and dictionary queries."""
    return Path(os.environ.get("TRANSREAD_CACHE") or platformdirs.user_cache_dir("transread"))


def data_folder() -> Path:
    """For what cannot: the library, vocabulary and bookmarks."""
    return Path(os.environ.get("TRANSREAD_DATA") or platformdirs.user_data_dir("transread"))
