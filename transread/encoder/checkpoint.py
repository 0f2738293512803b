"""A published BERT checkpoint."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from safetensors import safe_open


class Checkpoint:
    """Tensors by their current names, whichever era of naming the file has."""

    def __init__(self, path: Path) -> None:
        self._file = safe_open(path, "np")
        self._names = {
            name.removeprefix("bert.").replace(".gamma", ".weight").replace(".beta", ".bias"): name
            for name in self._file.keys()  # noqa: SIM118 (not a dict)
        }

    def __getitem__(self, name: str) -> np.ndarray:
        return self._file.get_tensor(self._names[name])

    def rows(self, name: str) -> Any:
        """A tensor that is read only as it is sliced."""
        return self._file.get_slice(self._names[name])


def lone_keys_and_values(checkpoint: Checkpoint, piece: int) -> Iterator[list[np.ndarray]]:
    """Layer by layer, those of a sentence of one piece, which can attend only to itself."""

    def dense(vector: np.ndarray, name: str) -> np.ndarray:
        return vector @ checkpoint[f"{name}.weight"].T + checkpoint[f"{name}.bias"]

    def normalised(vector: np.ndarray, name: str) -> np.ndarray:
        gain, bias = (checkpoint[f"{name}.LayerNorm.{part}"] for part in ("weight", "bias"))
        return (vector - vector.mean()) / vector.std() * gain + bias

    state = checkpoint.rows("embeddings.word_embeddings.weight")[piece : piece + 1]
    for table in ("position", "token_type"):
        state = state + checkpoint[f"embeddings.{table}_embeddings.weight"][0]
    state = normalised(state, "embeddings")
    for layer in map("encoder.layer.{}".format, count()):
        key, value = (dense(state, f"{layer}.attention.self.{part}") for part in ("key", "value"))
        yield [key, value]
        attended = dense(value, f"{layer}.attention.output.dense")
        state = normalised(state + attended, f"{layer}.attention.output")
        hidden = dense(state, f"{layer}.intermediate.dense")
        hidden *= (1 + np.tanh((2 / np.pi) ** 0.5 * (hidden + 0.044715 * hidden**3))) / 2  # GELU
        state = normalised(state + dense(hidden, f"{layer}.output.dense"), f"{layer}.output")
