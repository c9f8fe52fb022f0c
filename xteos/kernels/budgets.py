"""Formulas of volumes, of faces between cells, and of fluxes through the surface."""

import math

from xteos.engine.expression import Expr, at_least, at_most, is_number, report, where
from xteos.kernels import properties
from xteos.kernels.constants import CP0


def unless_lost(amount: Expr, evidence: Expr, also: Expr) -> tuple[Expr, Expr]:
    """Reports where the amount or `also` is NaN, and the evidence is not."""
    return amount, report(where(is_number(amount + also), 0, evidence * 0 + 1) > 0)


def unless_thinned(area: Expr, cells: Expr) -> tuple[Expr, Expr]:
    return area, report(cells > 1)


def either(one: Expr, other: Expr) -> Expr:
    return where(is_number(one), one, other)


def if_positive(x: Expr) -> Expr:
    return where(x > 0, x, math.nan)


def reciprocal(x: Expr) -> Expr:
    return 1 / x


def length_within(top: Expr, thickness: Expr, upper: Expr, lower: Expr) -> Expr:
    return at_least(at_most(top + thickness, lower) - at_least(top, upper), 0) + 0 * top


def mean_of_two(one: Expr, other: Expr) -> Expr:
    """Or the one that there is."""
    return (either(one, other) + either(other, one)) / 2


def mean_of_both(one: Expr, other: Expr) -> Expr:
    return (one + other) / 2


def on_face(one: Expr, other: Expr, transport: Expr) -> Expr:
    """A face with water on one side alone is a coast, unless something flows through it."""
    lone = where(abs(transport) > 0, either(one, other), math.nan)
    return either((one + other) / 2, lone)


def if_two(one: Expr, other: Expr) -> Expr:
    """A number where both are, unless they are one cell, as at the end of the grid."""
    return where((one < other) | (one > other), one, math.nan)


def least_of_two(one: Expr, other: Expr) -> Expr:
    return where(one < other, one, other) + 0 * one


def mean_of_corners(one: Expr, other: Expr) -> Expr:
    """Nothing flows at a corner that touches land."""
    return (where(is_number(one), one, 0) + where(is_number(other), other, 0)) / 2


def middle(top: Expr, thickness: Expr) -> Expr:
    return top + thickness / 2


def or_zero(x: Expr) -> Expr:
    return where(is_number(x), x, 0)


def excess_mass(S: Expr, T: Expr, p: Expr, reference: Expr, volume: Expr, *, eos: str) -> Expr:
    return (properties.rho(S, T, p, eos=eos) - reference) * volume


def relative_change(change: Expr, whole: Expr) -> Expr:
    """ln(1 + change/whole), by a series that is exact to rounding for any ocean."""
    u = change / (2 * whole + change)
    s = u * u
    return 2 * u * (1 + s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s / 9))))


def steric_rise(excess: Expr, mass: Expr, volume: Expr, area: Expr) -> Expr:
    return 0 - volume / area * relative_change(excess, mass)


def without_heat_of_water(heat: Expr, water: Expr, T: Expr) -> Expr:
    return heat - CP0 * T * water


def density_by_heat(S: Expr, T: Expr, p: Expr, heat: Expr, *, eos: str) -> Expr:
    return -properties.alpha(S, T, p, eos=eos) * heat / CP0


def density_by_salt(S: Expr, T: Expr, p: Expr, amount: Expr, salinity: Expr, *, eos: str) -> Expr:
    """`amount` × `salinity` is the gain of salt, in g/(m² s)."""
    return properties.beta(S, T, p, eos=eos) * amount * salinity
