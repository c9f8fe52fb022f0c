"""The ocean models' equations of state, as density in kg/m³. Pressure is in dbar, depth in m."""

from collections import defaultdict
from functools import cache

from xteos.engine.calculus import with_partials
from xteos.engine.expression import Expr, Number, as_expr, multiply_add, sqrt
from xteos.engine.polynomial import Polynomial, Powers
from xteos.kernels.constants import PA_PER_DBAR, UPS, read_rows
from xteos.kernels.temperature import t_from_pt

_T68_PER_T90 = 1.00024


@cache
def _table(name: str) -> dict[tuple[str, bool], Polynomial]:
    """By part, and by whether the terms have s^1.5."""
    terms: dict[tuple[str, bool], list[tuple[Powers, float]]] = defaultdict(list)
    for part, s, t, p, coefficient in read_rows(f"models/{name}"):
        has_root = s == "1.5"
        terms[part, has_root].append(
            ((0 if has_root else int(s), int(t), int(p)), float(coefficient))
        )
    return {key: Polynomial(listed) for key, listed in terms.items()}


def part_of(table: str, part: str, s: Number, t: Number, p: Number) -> Expr:
    """Σ c sⁱ tʲ pᵏ."""
    total = _table(table)[part, False](s, t, p)
    if (with_root := _table(table).get((part, True))) is None:
        return total
    salinity = as_expr(s)
    # The product rule would give 0 × ∞ in fresh water.
    power = with_partials(salinity * sqrt(salinity), lambda _: [(salinity, 1.5 * sqrt(salinity))])
    return multiply_add(power, with_root(s, t, p), total)


def _secant(table: str, s: Number, t: Number, argument: Number, bar: Number) -> Expr:
    modulus = part_of(table, "K", s, t, argument)
    return part_of(table, "rho0", s, t, 0.0) * modulus / (modulus - bar)


def jmd95(SP: Number, pt: Number, p: Number) -> Expr:
    return _secant("jmd95", SP, pt, p / 10, p / 10)


def roms(SP: Number, pt: Number, depth: Number) -> Expr:
    return _secant("jmd95_roms_depth", SP, pt, depth, 0.1 * depth)


def eos80(SP: Number, t: Number, p: Number) -> Expr:
    return _secant("eos80_unesco", SP, _T68_PER_T90 * t, p / 10, p / 10)


def eos80_of_pt(SP: Number, pt: Number, p: Number) -> Expr:
    """For a parcel that moves, and so warms or cools. The lapse rate is that of TEOS-10."""
    return eos80(SP, t_from_pt(as_expr(SP * UPS), as_expr(pt), as_expr(p)), p)


def rational(table: str, SP: Number, pt: Number, p: Number) -> Expr:
    return part_of(table, "num", SP, pt, p) / part_of(table, "den", SP, pt, p)


def wright(table: str, SP: Number, pt: Number, p: Number) -> Expr:
    alpha0, p0, lambda_ = (part_of(table, part, SP, pt, 0.0) for part in ("alpha0", "p0", "lambda"))
    total = p0 + PA_PER_DBAR * p
    return total / multiply_add(alpha0, total, lambda_)


def _roquet(table: str, square: Number, t: Number, depth: Number) -> Expr:
    scaled = depth * 1e-4
    profile = part_of("polyteos10_bsq", "r0", 0.0, 0.0, scaled)
    return part_of(table, "r", sqrt(square), t * (1 / 40), scaled) + profile


def bsq(SA: Number, CT: Number, depth: Number) -> Expr:
    return _roquet("polyteos10_bsq", (SA + 32) * (1 / (40 * UPS)), CT, depth)


def nemo_eos80(SP: Number, pt: Number, depth: Number) -> Expr:
    return _roquet("polyeos80_nemo", (SP + 20) * (1 / 40), pt, depth)
