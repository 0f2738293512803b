"""Dense layers in int8.

Without VNNI, a processor multiplies bytes into 16-bit sums of two products. ONNX Runtime widens
each sum at once, with a second multiplication. Here a whole block is first added up in 16 bits. A
column has two such sums, its *lanes*, which take the block's values two by two in turn. Inputs are
scaled so that the lengths of a lane's two vectors multiply to less than 2^15, so none can overflow.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from llvmlite.ir import Value

from transread.encoder.avx2.vectors import (
    BYTES,
    FLOATS,
    INTS,
    REGISTER,
    SHORTS,
    Code,
    address,
    compiled,
    kernel,
)

ROWS, COLUMNS = 6, 16  # of a tile of the result, which fills 12 of the 16 registers
TILE = list(product(range(ROWS), range(2)))
BLOCK = 128
ZERO = 128  # the byte for an input of 0: the instruction wants one side unsigned
# Rounding lengthens a lane's vector by this much at most, with a little for float errors.
_ROUNDING = 0.5 * (BLOCK / 2) ** 0.5 + 0.1


class Dense(NamedTuple):
    """The same dense layer in each layer of the encoder."""

    panels: np.ndarray  # [layer, panel, block, 1 + BLOCK / 4, COLUMNS, 4]: lanes' starts, weights
    scale: np.ndarray  # [layer, column]
    bias: np.ndarray
    longest: np.ndarray  # [layer, block]: the length to which a lane of the input may be scaled


def pack(layers: Sequence[Sequence[np.ndarray]]) -> Dense:
    """Each layer is its weights of seven bits, as [input, output], their scales, and its bias."""
    weights, scale, bias = map(np.array, zip(*layers, strict=True))
    count, blocks = len(weights), weights.shape[1] // BLOCK
    shape = count, scale.shape[1] // COLUMNS, blocks, 1 + BLOCK // 4, COLUMNS, 4
    panels = np.empty(shape, np.int8)
    # [layer, panel, block, four inputs, column, lane, one of its two inputs]
    lanes = weights.reshape(count, blocks, BLOCK // 4, 2, 2, -1, COLUMNS)
    lanes = lanes.transpose(0, 5, 1, 2, 6, 3, 4)
    for place in range(4):
        panels[..., 1:, :, place] = lanes[..., place // 2, place % 2]
    # Sums wrap around on the way, so starting from these takes ZERO out of the result.
    panels[..., 0, :, :].view(np.int16)[:] = lanes.sum(axis=(3, 6), dtype=np.int16) * -ZERO
    squares = np.square(lanes, dtype=np.int16).sum(axis=(3, 6), dtype=np.int32).max(axis=(1, 3, 4))
    longest = (2**15 - 1) / np.sqrt(squares.clip(1)) - _ROUNDING
    return Dense(panels, scale, bias, longest.astype(np.float32))


@compiled
def multiply(values: np.ndarray, dense: Dense, layer: int, out: np.ndarray) -> None:
    """Both are in C order, and may be one. `values` has whole tiles' rows, `out` no fewer."""
    panels, longest = dense.panels[layer], dense.longest[layer]
    scale, bias = address(dense.scale[layer]), address(dense.bias[layer])
    tiles, blocks = len(values) // ROWS, len(longest)
    inputs = np.empty((tiles, blocks, ROWS, BLOCK), np.uint8)
    steps = np.empty((tiles, blocks, ROWS), np.float32)
    for row in range(len(values)):
        for block in range(blocks):
            place = (row // ROWS * blocks + block) * ROWS + row % ROWS
            source = address(values) + row * values.strides[0] + 4 * BLOCK * block
            targets = address(inputs) + BLOCK * place, address(steps) + 4 * place
            _round_block((source, address(longest) + 4 * block, *targets))
    for panel in range(len(panels)):
        column, stride = 4 * COLUMNS * panel, out.strides[0]
        weights = address(panels[panel]), scale + column, bias + column
        for tile in range(tiles):
            target = address(out) + tile * ROWS * stride + column
            _tile((address(inputs[tile]), address(steps[tile]), blocks, *weights, target, stride))


@kernel
def _round_block(code: Code, values: Value, longest: Value, out: Value, step_out: Value) -> None:
    def folded(operation: Callable, value: Value, *bits: int) -> Value:
        """Each place joined with those whose number differs from its own in these bits."""
        for bit in bits:
            value = operation(value, code.shuffled(value, [place ^ bit for place in range(8)]))
        return value

    root = partial(code.builtin, "sqrt.v8f32", FLOATS)
    parts = [code.read(FLOATS, values, REGISTER * index) for index in range(BLOCK // 8)]
    squares = [code.fmul(part, part) for part in parts]
    peak = root(folded(code.larger, reduce(code.larger, squares, FLOATS(1e-20)), 1, 2, 4))
    length = root(folded(code.larger, folded(code.fadd, reduce(code.fadd, squares), 1, 4), 2))
    step = code.larger(
        code.fmul(peak, FLOATS(1 / (ZERO - 1))), code.fdiv(length, code.spread(FLOATS, longest))
    )
    code.write(code.extract_element(step, INTS.element(0)), step_out)
    factor = code.fdiv(FLOATS(1), step)
    whole = [code.rounded(code.multiply_add(part, factor, FLOATS(ZERO))) for part in parts]
    shorts = map(partial(code.builtin, "x86.avx2.packssdw", SHORTS), whole[::2], whole[1::2])
    for index, pair in enumerate(zip(shorts, shorts, strict=True)):
        # Packing interleaves the halves of its registers.
        mixed = code.bitcast(code.builtin("x86.avx2.packuswb", BYTES, *pair), INTS)
        code.write(code.shuffled(mixed, [0, 4, 1, 5, 2, 6, 3, 7]), out, REGISTER * index)


@kernel
def _tile(
    code: Code,
    inputs: Value,
    steps: Value,
    blocks: Value,
    panel: Value,
    scale: Value,
    bias: Value,
    out: Value,
    stride: Value,
) -> None:
    totals = {place: code.variable(FLOATS(0)) for place in TILE}
    with code.loop(blocks) as block:
        weights = panel, (block.index, COLUMNS * (4 + BLOCK))
        starts = [code.read(SHORTS, *weights, REGISTER * half) for half in (0, 1)]
        lanes = {(row, half): code.variable(starts[half]) for row, half in TILE}
        with code.loop(BLOCK // 4) as four:
            line = *weights, (four.index, 4 * COLUMNS), 4 * COLUMNS
            halves = [code.read(BYTES, *line, REGISTER * half) for half in (0, 1)]
            for (row, half), lane in lanes.items():
                place = (block.index, ROWS * BLOCK), row * BLOCK, (four.index, 4)
                values = code.bitcast(code.spread(INTS, inputs, *place), BYTES)
                pairs = code.builtin("x86.avx2.pmadd.ub.sw", SHORTS, values, halves[half])
                code.update(lane, code.add, pairs)
        for (row, half), total in totals.items():
            both = code.builtin("x86.avx2.pmadd.wd", INTS, code.load(lanes[row, half]), SHORTS(1))
            step = code.spread(FLOATS, steps, (block.index, 4 * ROWS), 4 * row)
            code.store(code.multiply_add(code.sitofp(both, FLOATS), step, code.load(total)), total)
    for (row, half), total in totals.items():
        factor, term = (code.read(FLOATS, array, REGISTER * half) for array in (scale, bias))
        result = code.multiply_add(code.load(total), factor, term)
        code.write(result, out, (stride, row), REGISTER * half)
