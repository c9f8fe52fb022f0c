"""The 75-term polynomial for specific volume (Roquet et al. 2015; TEOS-10 Manual, appendix K)."""

import math
from fractions import Fraction
from functools import cache

from xteos.engine.expression import Expr, Number, as_expr, sqrt
from xteos.engine.polynomial import Polynomial, through
from xteos.kernels.constants import (
    PA_PER_DBAR,
    PRESSURE_UNIT,
    SALINITY_UNIT,
    SSO,
    TEMPERATURE_UNIT,
    read_table,
)

_SALINITY_OFFSET = 24.0  # g/kg

# Eqn. (K.1) is in s = √((SA + 24)/Su), τ = CT/40 and π = p/10⁴. The scales go into the table.
_VOLUME = Polynomial(read_table("specvol_75term")).in_units(
    math.sqrt(SALINITY_UNIT), TEMPERATURE_UNIT, PRESSURE_UNIT
)
_ENTHALPY = _VOLUME.integral(2) * PA_PER_DBAR  # ∂h/∂P = v

_STANDARD_VOLUME = _VOLUME.with_leading(math.sqrt(SSO + _SALINITY_OFFSET), 0)
_STANDARD_ENTHALPY = _STANDARD_VOLUME.integral(0) * PA_PER_DBAR
_ANOMALY = _VOLUME + Polynomial(((0, 0, k), -c) for (k,), c in _STANDARD_VOLUME.terms)


def _root(SA: Number) -> Expr:
    return sqrt(as_expr(SA) + _SALINITY_OFFSET)


def specvol(SA: Number, CT: Number, p: Number) -> Expr:
    """v = Σ v_ijk sⁱ τʲ πᵏ, in m³/kg."""
    return _VOLUME(_root(SA), CT, p)


def dynamic_enthalpy(SA: Number, CT: Number, p: Number) -> Expr:
    """∫ v dP from the surface to p, in J/kg."""
    return _ENTHALPY(_root(SA), CT, p)


def standard_anomaly(SA: Number, CT: Number, p: Number) -> Expr:
    """v − v(SSO, 0 °C, p) in m³/kg, at the cost of v alone."""
    return _ANOMALY(_root(SA), CT, p)


def standard_enthalpy(p: Expr) -> Expr:
    """h(SSO, 0 °C, p) in J/kg."""
    return _STANDARD_ENTHALPY(p)


def standard_pressure(enthalpy: Expr, more: Expr) -> Expr:
    """The inverse of `standard_enthalpy` at the sum of the two, from −500 to 13,000 dbar.

    It is Taylor's series in `more`, and exact to round-off while that is under 0.3% of `enthalpy`.
    On a model's level only `more` varies, so a point costs four steps.
    """
    return _pressure_series()(more, enthalpy)


def _exactly(polynomial: Polynomial, x: Fraction | int) -> Fraction:
    return sum((Fraction(c) * x**k for (k,), c in polynomial.terms), Fraction(0))


@cache
def _pressure_series() -> Polynomial:
    """Each term is interpolated at as many of Chebyshev's nodes as its size calls for."""

    def nodes(count: int) -> tuple[list[int], list[Fraction]]:
        ps = [round(6250 + 6750 * math.cos(math.pi * (n + 0.5) / count)) for n in range(count)]
        return ps, [_exactly(_STANDARD_ENTHALPY, p) for p in ps]

    ps, hs = nodes(14)
    slope = through(hs, [p / h for p, h in zip(ps, hs, strict=True)]).times_power(0, 1)
    terms = [((0, k), c) for (k,), c in slope.terms]
    for order, count in ((1, 11), (2, 8), (3, 5), (4, 2)):
        slope, hs = slope.derivative(0) * (1 / order), nodes(count)[1]
        terms += [
            ((order, k), c) for (k,), c in through(hs, [_exactly(slope, h) for h in hs]).terms
        ]
    return Polynomial(terms)
