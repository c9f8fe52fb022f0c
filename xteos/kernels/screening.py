"""What happens to a file's values before they count as inputs: choices, masks, units and limits."""

import math
from typing import Any

import numpy as np
import pandas as pd

from xteos.engine.expression import (
    Expr,
    equal,
    gate,
    is_number,
    multiply_add,
    rare,
    report,
    watch,
    where,
)
from xteos.engine.layout import Array
from xteos.engine.program import decoder
from xteos.kernels.constants import T0

# Masks are not always exactly 0 and 1: some files pack them as scaled integers.
_MASK_NOISE = 1e-3
_ROUNDING = 2e-7  # of single precision


def rescale(raw: Expr, scale: Expr, offset: Expr) -> Expr:
    return multiply_add(raw, scale, offset)


def screen(x: Expr, *, lowest: float, highest: float, clip_negative: bool) -> tuple[Expr, Expr]:
    """x with NaN outside its limits, and a watch on x as it came, for the warning."""
    # One comparison, not two: they compete with the polynomial for the processor's multipliers.
    middle = (lowest + highest) / 2
    impossible = rare(abs(x - middle) > max(highest - middle, middle - lowest), x, lowest, highest)
    value = where(rare(x < 0, x, 0, math.inf), 0, x) if clip_negative else x
    value = where(impossible, math.nan, value)
    # Everything that is costly needs the salinity, so land shows there.
    return gate(value) if clip_negative else value, watch(x, impossible, extremes=clip_negative)


def magnitude(x: Expr) -> Expr:
    return abs(x)


def by_data_mode(mode: Expr, raw: Expr, adjusted: Expr) -> Expr:
    """mode is 0 for raw values, 1 for adjusted ones, and NaN where the file does not say."""
    return where(equal(mode, 1), adjusted, where(equal(mode, 0), raw, math.nan))


def where_set(x: Expr, mask: Expr) -> Expr:
    return where(mask > _MASK_NOISE, x, math.nan)


def where_clear(x: Expr, mask: Expr) -> Expr:
    return where(mask < 1 - _MASK_NOISE, x, math.nan)


def unless_both_zero(x: Expr, salinity: Expr, temperature: Expr, zero: Expr) -> Expr:
    """`zero` is 0 °C in the temperature's unit. A change of units may have moved land's zeros."""
    moved = (abs(temperature - zero) < _ROUNDING * abs(zero)) | (abs(temperature + T0) < 1e-4)
    both_zero = equal(salinity, 0) & (equal(temperature, 0) | moved)
    return where(rare(both_zero, salinity, 0, math.inf), math.nan, x)


def unless_near(x: Expr, fill: Expr, nearness: Expr) -> Expr:
    return where(abs(x - fill) < nearness, math.nan, x)


def within_range(x: Expr, low: Expr, high: Expr) -> tuple[Expr, Expr]:
    outside = (x < low) | (x > high)
    return where(outside, math.nan, x), report(outside)


def only_raw(raw: Expr, mode: Expr) -> tuple[Expr, Expr]:
    """The raw value, and a report of any whose mode promises an adjusted one."""
    return raw, report(equal(mode, 1) & is_number(raw))


def unless_withheld(chosen: Expr, raw: Expr, mode: Expr, not_bad: Expr) -> tuple[Expr, Expr]:
    """The chosen value, and a report of any adjusted one that is missing for no stated reason."""
    is_missing = where(is_number(chosen), 0, 1) > 0
    return chosen, report(is_missing & is_number(raw) & equal(mode, 1) & (not_bad > 0))


def flag_code(flag: Any) -> float | str:
    """One form for a flag, however it was decoded: b"1", "1", 1 and 1.0 are all 1.0."""
    text = (flag.decode("latin-1") if isinstance(flag, bytes) else str(flag)).strip(" \0")
    try:
        return float(text)
    except ValueError:
        return text


@decoder
def flags_pass(
    flags: Array,
    *,
    codes: tuple[float | str, ...],
    codes_pass: bool,
    bits: tuple[tuple[int, int | None], ...],
) -> Array:
    """1 where a flag passes, else 0. `bits` lists the (mask, value or any) pairs that fail."""

    def passes(code: float | str) -> bool:
        are_bits = isinstance(code, float) and math.isfinite(code)
        if are_bits and any(
            int(code) & mask if value is None else (int(code) ^ value) & mask == 0
            for mask, value in bits
        ):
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
    verdicts = np.array([*(passes(flag_code(flag)) for flag in distinct), not codes_pass])
    return verdicts[numbers].reshape(flags.shape)
