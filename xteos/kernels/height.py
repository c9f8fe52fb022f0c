"""Gravity, and the conversion between height and pressure."""

import math

from xteos.engine.expression import Expr, Number, multiply_add, sqrt, where
from xteos.engine.polynomial import Polynomial
from xteos.kernels.eos_75term import standard_enthalpy, standard_pressure

_GRAVITY_GRADIENT = 2.26e-7  # γ, per metre
_GRAVITY = Polynomial([((0,), 1), ((1,), 5.2792e-3), ((2,), 2.32e-5)]) * 9.780327  # in sin²φ
MIDDLE_GRAVITY = 9.80626  # halfway between the equator's and the poles'
# Taylor's series is exact to round-off within ±90°, and vectorises as the C library's sine cannot.
_SINE = Polynomial(((2 * n + 1,), (-1) ** n / math.factorial(2 * n + 1)) for n in range(12))


def sine(degrees: Expr) -> Expr:
    """For angles within ±90°, as latitudes are; others give NaN."""
    return where(abs(degrees) <= 90, _SINE(degrees * (math.pi / 180)), math.nan)


def cosine(degrees: Expr) -> Expr:
    return sine(90 - abs(degrees))


def surface_gravity(lat: Expr) -> Expr:
    """g(φ, 0) in m/s², Eqn. (D.3)."""
    return _GRAVITY(sine(lat) * sine(lat))


def z_from_p(p: Expr, g0: Expr, dynamic_height: Number = 0.0, geopotential: Number = 0.0) -> Expr:
    """Eqn. (3.32.3), a quadratic in z. g0 is gravity at the surface."""
    work = (standard_enthalpy(p) - dynamic_height - geopotential) / g0
    return -2 * work / (1 + sqrt(1 + 2 * _GRAVITY_GRADIENT * work))


def p_from_z(z: Expr, g0: Expr, dynamic_height: Number = 0.0, geopotential: Number = 0.0) -> Expr:
    """Eqn. (3.32.3), solved for p."""
    height = z * (1 - _GRAVITY_GRADIENT / 2 * z)
    usual = MIDDLE_GRAVITY * height
    return standard_pressure(
        dynamic_height + geopotential - usual, multiply_add(g0, -height, usual)
    )


def negative(x: Expr) -> Expr:
    return 0 - x


def grav(g0: Expr, p: Expr) -> Expr:
    """g0 (1 − γz), with the root of Eqn. (3.32.3) put in for z."""
    return sqrt(g0 * (g0 + 2 * _GRAVITY_GRADIENT * standard_enthalpy(p)))
