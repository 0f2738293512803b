"""The two functions of a layer that need an exponential."""

from math import e, log2, pi

from llvmlite.ir import Value

from transread.encoder.avx2.vectors import FLOATS, INTS, REGISTER, Code, kernel

_LEAST_EXPONENT = -60  # which keeps clear of denormal numbers, and their slow arithmetic
_SERIES = 0.0096181, 0.0558755, 0.2402265, 0.6931237, 1.0  # 2^x to 1e-5, for |x| <= 1/2
_GELU_SLOPE = -2 * (2 / pi) ** 0.5 * log2(e)


def _power_of_two(code: Code, exponent: Value) -> Value:
    exponent = code.larger(exponent, FLOATS(_LEAST_EXPONENT))
    whole = code.rounded(exponent)
    part, curve = code.fsub(exponent, code.sitofp(whole, FLOATS)), FLOATS(_SERIES[0])
    for term in _SERIES[1:]:
        curve = code.multiply_add(curve, part, FLOATS(term))
    return code.bitcast(code.add(code.bitcast(curve, INTS), code.shl(whole, INTS(23))), FLOATS)


@kernel
def gelu(code: Code, values: Value, registers: Value) -> None:
    """In place, by the usual approximation with tanh."""
    with code.loop(registers) as step:
        # Below this the result is 0, and the exponent would overflow.
        x = code.larger(code.read(FLOATS, values, (step.index, REGISTER)), FLOATS(-6))
        cubic = FLOATS(0.044715 * _GELU_SLOPE)
        slope = code.multiply_add(code.fmul(x, x), cubic, FLOATS(_GELU_SLOPE))
        divisor = code.fadd(_power_of_two(code, code.fmul(x, slope)), FLOATS(1))
        code.write(code.fdiv(x, divisor), values, (step.index, REGISTER))


@kernel
def softmax(code: Code, scores: Value, rows: Value) -> None:
    """In place and to base 2, down each column of a matrix that is two registers wide."""
    halves = 0, REGISTER
    tops = [code.variable(code.read(FLOATS, scores, half)) for half in halves]
    totals = [code.variable(FLOATS(0)) for _ in halves]
    with code.loop(rows) as row:
        for half, top in zip(halves, tops, strict=True):
            code.update(
                top, code.larger, code.read(FLOATS, scores, (row.index, 2 * REGISTER), half)
            )
    with code.loop(rows) as row:
        for half, top, total in zip(halves, tops, totals, strict=True):
            place = scores, (row.index, 2 * REGISTER), half
            odds = _power_of_two(code, code.fsub(code.read(FLOATS, *place), code.load(top)))
            code.write(odds, *place)
            code.update(total, code.fadd, odds)
    factors = [code.fdiv(FLOATS(1), code.load(total)) for total in totals]
    with code.loop(rows) as row:
        for half, factor in zip(halves, factors, strict=True):
            place = scores, (row.index, 2 * REGISTER), half
            code.write(code.fmul(code.read(FLOATS, *place), factor), *place)
