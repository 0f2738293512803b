"""Attention within a sentence, in floats."""

import numpy as np
from llvmlite.ir import Value

from transread.encoder.avx2.curves import softmax
from transread.encoder.avx2.dense import COLUMNS, ROWS, TILE
from transread.encoder.avx2.vectors import FLOATS, REGISTER, Code, address, compiled, kernel

_LINE = 4 * COLUMNS  # bytes in a row of a tile


@compiled
def attend(projected: np.ndarray, hidden: int, count: int, heads: int, out: np.ndarray) -> None:
    """`projected` is [piece, query, key and value]. Its first `hidden` rows are only attended to.

    `count` rows follow them. Tiles overhang, so both matrices need ROWS more, and `out` loses its.
    """
    width, keys, stride = out.shape[1], hidden + count, projected.strides[0]
    size = width // heads
    factor = np.float32(np.log2(np.e) / np.sqrt(size))
    # Queries run across both, so that the softmax has nothing to sum within a register.
    queries = np.zeros((size, COLUMNS), np.float32)
    scores = np.zeros((keys + ROWS, COLUMNS), np.float32)
    for head in range(0, width, size):
        own_keys = address(projected) + 4 * (width + head)
        for first in range(0, count, COLUMNS):
            taken = min(COLUMNS, count - first)
            for query in range(taken):
                own = projected[hidden + first + query, head:]
                for column in range(size):
                    queries[column, query] = own[column] * factor
            for key in range(0, keys, ROWS):
                left, target = (own_keys + key * stride, stride, 4), address(scores) + key * _LINE
                _tile((*left, address(queries), _LINE, size, target, _LINE))
            softmax((address(scores), keys))
            for query in range(0, taken, ROWS):
                for column in range(0, size, COLUMNS):
                    left = address(scores) + 4 * query, 4, _LINE
                    target = address(out) + 4 * ((first + query) * width + head + column)
                    _tile((*left, own_keys + 4 * (width + column), stride, keys, target, 4 * width))


@kernel
def _tile(
    code: Code,
    left: Value,
    left_row: Value,
    left_column: Value,
    right: Value,
    right_row: Value,
    depth: Value,
    out: Value,
    out_row: Value,
) -> None:
    totals = {place: code.variable(FLOATS(0)) for place in TILE}
    with code.loop(depth) as inner:
        for (row, half), total in totals.items():
            one = code.spread(FLOATS, left, (left_row, row), (left_column, inner.index))
            other = code.read(FLOATS, right, (right_row, inner.index), REGISTER * half)
            code.store(code.multiply_add(one, other, code.load(total)), total)
    for (row, half), total in totals.items():
        code.write(code.load(total), out, (out_row, row), REGISTER * half)
