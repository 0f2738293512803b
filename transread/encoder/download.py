"""Fetching a model's published files from the Hugging Face hub."""

import io
import logging
from pathlib import Path
from typing import Any

from huggingface_hub import (
    get_hf_file_metadata,
    hf_hub_download,
    hf_hub_url,
    try_to_load_from_cache,
)
from tqdm import tqdm

from transread.encoder.models import Model, Progress
from transread.errors import ModelUnavailableError

log = logging.getLogger(__name__)
WEIGHTS = "model.safetensors"
FILES = ("config.json", "tokenizer.json", WEIGHTS)


def download(model: Model, progress: Progress | None = None) -> Path:
    """The folder of the model's files in the hub's cache, which only ever holds whole files."""
    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    paths = [_fetch(model, name, progress) for name in FILES]
    return Path(paths[0]).parent


def _fetch(model: Model, name: str, progress: Progress | None) -> str:
    cached = try_to_load_from_cache(model.repository, name, revision=model.revision)
    if isinstance(cached, str):
        return cached
    bar = None
    if name == WEIGHTS:
        log.info("downloading %s (%d MB), once", model.repository, model.size // 10**6)
    if name != WEIGHTS or progress:
        bar = _silent_bar(progress if name == WEIGHTS else None, model.size)
    try:
        # Asked once: with no network, the download itself would go on retrying for half a minute.
        get_hf_file_metadata(hf_hub_url(model.repository, name, revision=model.revision))
        return str(hf_hub_download(model.repository, name, revision=model.revision, tqdm_class=bar))
    # The hub's errors share no base class: they come from its own code, httpx, xet and the disk.
    except Exception as error:
        reason = getattr(error, "strerror", None) or "the download failed"
        raise ModelUnavailableError(
            model.repository,
            f"the model is not in the cache, and {reason[0].lower()}{reason[1:]}",
            "Check the connection to huggingface.co and the free disk space, "
            "or use --engine offline (--method offline in `align`), which needs no model",
        ) from error


def _silent_bar(progress: Progress | None, total: int) -> Any:
    """A tqdm class that draws nothing, and tells `progress` instead."""

    class Bar(tqdm):
        def __init__(self, **settings: Any) -> None:
            super().__init__(initial=settings.get("initial", 0), file=io.StringIO())

        def display(self, *_args: Any, **_settings: Any) -> None:
            if progress:
                progress(min(int(self.n), total), total)

    return Bar
