"""Running an encoder: sentences of words in, a vector for each word out."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import cache
from threading import Lock

import numpy as np
import onnxruntime
from numba import njit

from transread.encoder.models import GRAPH, TABLE, Model, ensure_model
from transread.encoder.pieces import Pieces, load_splitter
from transread.errors import InputError

CPU = "CPUExecutionProvider"
# Small batches stay in the processor's cache, and quantise more finely.
BATCH_PIECES = 256


class Encoder:
    """Each call uses one core. Callers run several at once, which scales best."""

    def __init__(self, model: Model, provider: str) -> None:
        folder = ensure_model(model)
        self.model = model
        try:
            self._session = _open_session(model, provider)
            self._table = np.asarray(np.load(folder / TABLE, mmap_mode="r"))
            self._splitter = load_splitter(folder)
        except InputError:
            raise
        except Exception as error:  # neither library has a base class for its errors
            remedy = "Delete that folder, and it will be made again"
            raise InputError(folder, "the cached model does not load", remedy) from error

    def split(self, words: Sequence[str]) -> Pieces:
        return self._splitter.split(words)

    def embed(self, ids: np.ndarray) -> np.ndarray:
        """The pieces' vectors out of context, which cost next to nothing."""
        rows = self._table[ids]
        return rows["values"] * rows["scale"][..., None]

    def encode(
        self, pieces: Pieces, words: np.ndarray, starts: np.ndarray, pool: Executor | None = None
    ) -> np.ndarray:
        """The mean of each word's pieces, as [layer, word, dimension].

        Sentence `s` is `words[starts[s]:starts[s + 1]]`, and a word is an index into `pieces`.
        A `pool` shares the work out, and changes nothing in the result.
        """
        counts = np.diff(pieces.starts)[words]
        before = np.concatenate([[0], np.cumsum(counts)])
        runs = _runs(before, starts, self.model.window)
        margin = int(self.model.marked)  # the marks at each end of a run
        lengths = before[runs[:, 1]] - before[runs[:, 0]] + 2 * margin
        width = self._table.dtype["values"].shape[0]
        vectors = np.empty((len(self.model.layers), len(words), width), np.float32)

        def run(batch: np.ndarray) -> None:
            ids = np.empty((len(batch), lengths[batch[0]]), np.int64)
            ids[:, 0], ids[:, -1] = self._splitter.opening, self._splitter.closing
            _lay_out(pieces.ids, pieces.starts, words, runs[batch], margin, ids)
            positions = np.arange(ids.shape[1]) + 1 - margin
            states = self._session.run(None, {"pieces": self.embed(ids), "positions": positions})
            for layer, state in zip(vectors, states, strict=True):
                _pool(state, runs[batch], counts, margin, layer)

        list((pool.map if pool else map)(run, _batches(lengths)))
        return vectors


_loading = Lock()


def load_encoder(model: Model, provider: str | None = None) -> Encoder:
    with _loading:
        return _load(model, provider_name(provider))


_load = cache(Encoder)


def provider_name(provider: str | None) -> str:
    """ONNX Runtime's name for a provider given in any case, with or without its suffix."""
    available = onnxruntime.get_available_providers()
    for name in available:
        if (provider or CPU).lower() in (
            name.lower(),
            name.lower().removesuffix("executionprovider"),
        ):
            return name
    remedy = f"Install a build of onnxruntime that has it, or choose from {', '.join(available)}"
    raise InputError(provider or CPU, "ONNX Runtime has no such provider here", remedy)


def _open_session(model: Model, provider: str) -> onnxruntime.InferenceSession:
    graph: str | bytes = str(model.folder / GRAPH)
    if provider != CPU:
        from transread.encoder.prepare import with_float_products

        graph = with_float_products(model.folder / GRAPH)
    settings = onnxruntime.SessionOptions()
    settings.intra_op_num_threads = 1
    settings.enable_mem_pattern = False  # no two batches have the same shape
    settings.log_severity_level = 3
    # The fused operator is several times slower on a CPU than the two that it replaces.
    return onnxruntime.InferenceSession(
        graph, settings, providers=[provider], disabled_optimizers=["SkipLayerNormFusion"]
    )


def _runs(before: np.ndarray, starts: np.ndarray, window: int) -> np.ndarray:
    """Ranges of words to encode together: sentences, with long ones cut into equal parts."""
    cuts = [starts]
    for sentence in np.flatnonzero(np.diff(before[starts]) > window):
        first, last = before[starts[sentence : sentence + 2]]
        parts = -((first - last) // window)
        cuts.append(np.searchsorted(before, np.linspace(first, last, parts + 1)[1:-1]))
    bounds = np.unique(np.concatenate(cuts))
    return np.column_stack([bounds[:-1], bounds[1:]])


def _batches(lengths: np.ndarray) -> Iterator[np.ndarray]:
    """Runs of one length, which need neither padding nor a mask."""
    for length in np.unique(lengths).tolist():
        alike = np.flatnonzero(lengths == length)
        count = min(len(alike), -(-len(alike) * length // BATCH_PIECES))
        yield from np.array_split(alike, count)


@njit(cache=True, nogil=True)
def _lay_out(
    ids: np.ndarray,
    starts: np.ndarray,
    words: np.ndarray,
    runs: np.ndarray,
    margin: int,
    rows: np.ndarray,
) -> None:
    for row in range(len(runs)):
        column = margin
        for index in range(runs[row, 0], runs[row, 1]):
            for piece in range(starts[words[index]], starts[words[index] + 1]):
                rows[row, column] = ids[piece]
                column += 1


@njit(cache=True, nogil=True)
def _pool(
    state: np.ndarray, runs: np.ndarray, counts: np.ndarray, margin: int, vectors: np.ndarray
) -> None:
    for row in range(len(runs)):
        column = margin
        for word in range(runs[row, 0], runs[row, 1]):
            share, total = np.float32(1 / counts[word]), vectors[word]
            total[:] = 0
            for _ in range(counts[word]):
                piece = state[row, column]
                for dimension in range(len(total)):
                    total[dimension] += share * piece[dimension]
                column += 1
