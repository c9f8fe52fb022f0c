"""What happens to a file's values before they count as inputs: choices, masks, units and limits."""

import math
from typing import Any

import numpy as np
import pandas as pd

from xteos.engine.expression import Expr, equal, multiply_add, rare, watch, where
from xteos.engine.layout import Array
from xteos.engine.loop import Workspace
from xteos.engine.program import array_kernel

# Masks are not always exactly 0 and 1: some files pack them as scaled integers.
_MASK_NOISE = 1e-3


def rescale(raw: Expr, scale: Expr, offset: Expr) -> Expr:
    return multiply_add(raw, scale, offset)


def screen(x: Expr, *, lowest: float, highest: float, clip_negative: bool) -> tuple[Expr, Expr]:
    """x with NaN outside its limits, and a watch on x as it came, for the warning."""
    # One comparison, not two: they compete with the polynomial for the processor's multipliers.
    middle = (lowest + highest) / 2
    impossible = rare(abs(x - middle) > max(highest - middle, middle - lowest), x, lowest, highest)
    value = where(rare(x < 0, x, 0, math.inf), 0, x) if clip_negative else x
    return where(impossible, math.nan, value), watch(x, impossible, highest=clip_negative)


def magnitude(x: Expr) -> Expr:
    return abs(x)


def by_data_mode(mode: Expr, raw: Expr, adjusted: Expr) -> Expr:
    """mode is 0 for raw values, 1 for adjusted ones, and NaN where the file does not say."""
    return where(equal(mode, 1), adjusted, where(equal(mode, 0), raw, math.nan))


def where_set(x: Expr, mask: Expr) -> Expr:
    return where(mask > _MASK_NOISE, x, math.nan)


def where_clear(x: Expr, mask: Expr) -> Expr:
    return where(mask < 1 - _MASK_NOISE, x, math.nan)


def unless_both_zero(x: Expr, salinity: Expr, temperature: Expr) -> Expr:
    both_zero = equal(abs(salinity) + abs(temperature), 0)
    return where(rare(both_zero, salinity, 0, math.inf), math.nan, x)


def flag_code(flag: Any) -> float | str:
    """One form for a flag, however it was decoded: b"1", "1", 1 and 1.0 are all 1.0."""
    text = (flag.decode("latin-1") if isinstance(flag, bytes) else str(flag)).strip(" \0")
    try:
        return float(text)
    except ValueError:
        return text


@array_kernel(buffers=3)
def flags_pass(
    workspace: Workspace,
    flags: Array,
    *,
    codes: tuple[float | str, ...],
    codes_pass: bool,
    bits: tuple[tuple[int, int], ...],
) -> tuple[Array]:
    """1 where a flag passes, else 0. `bits` lists the (mask, value) pairs that fail."""

    def passes(code: float | str) -> bool:
        is_number = isinstance(code, float) and math.isfinite(code)
        if is_number and any(int(code) & mask == value for mask, value in bits):
            return False
        return (code in codes) == codes_pass

    flat = flags.ravel()
    if flat.dtype.kind != "O":
        flat = flat.astype(flat.dtype.newbyteorder("="), copy=False)
    if flat.dtype.kind in "SU" and flat.itemsize in (1, 2, 4, 8):
        # As integers, short strings are told apart without making Python objects of them.
        numbers, distinct = pd.factorize(flat.view(f"u{flat.itemsize}"))
        distinct = distinct.view(flat.dtype)
    else:
        numbers, distinct = pd.factorize(flat)
    # Missing flags have the number -1, and so read the last verdict.
    verdicts = np.array([*(passes(flag_code(flag)) for flag in distinct), not codes_pass], float)
    return (verdicts[numbers].reshape(flags.shape),)
