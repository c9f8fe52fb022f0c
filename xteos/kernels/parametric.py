"""Depth below the free surface, η − z in m, for the ocean's forms in CF's appendix D."""

import math

from xteos.engine.expression import Expr, at_most, equal, is_number, sinh, tanh, where

_DEEPER_THAN_ANY = 2e4  # m; a level beyond it is a fill value


def sigma_from_top(sigma: Expr, highest: Expr, upward: Expr) -> Expr:
    """CF's σ, from −1 to 0, given one that may run from 0 to 1. `upward` is NaN if unknown."""
    from_0_to_1 = where(upward > 0, sigma - 1, 0 * upward - sigma)
    return where(highest > 1e-6, from_0_to_1, sigma)


def ocean_sigma(sigma: Expr, eta: Expr, depth: Expr) -> Expr:
    return -sigma * (depth + eta)


def stretching(s: Expr, a: Expr, b: Expr) -> Expr:
    """C(s) of Song and Haidvogel (1994), which tends to s as a does to 0."""
    C = (1 - b) * sinh(a * s) / sinh(a) + b * (tanh(a * (s + 0.5)) / (2 * tanh(a / 2)) - 0.5)
    return where(equal(a, 0), s, C)


def ocean_s(s: Expr, C: Expr, eta: Expr, depth: Expr, depth_c: Expr) -> Expr:
    return -((eta + depth_c) * s + (depth - depth_c) * C)


def ocean_s_g1(s: Expr, C: Expr, eta: Expr, depth: Expr, depth_c: Expr) -> Expr:
    return -(depth_c * s + (depth - depth_c) * C) * (1 + eta / depth)


def ocean_s_g2(s: Expr, C: Expr, eta: Expr, depth: Expr, depth_c: Expr) -> Expr:
    return -(depth_c * s + depth * C) / (depth_c + depth) * (depth + eta)


def ocean_sigma_z(
    sigma: Expr, eta: Expr, depth: Expr, depth_c: Expr, zlev: Expr, nsigma: Expr, number: Expr
) -> Expr:
    """A level's own values say which kind it is where they can, as they outlast a selection."""
    fraction, below = abs(sigma), where(depth_c > 0, abs(zlev), -zlev)
    could_be_z = (below >= depth_c) & (abs(zlev) < _DEEPER_THAN_ANY)
    counted = (number <= nsigma) | equal(nsigma, 0)
    is_sigma = where(could_be_z, (fraction > 0) & (fraction < 1) & counted, fraction <= 1)
    on_z = where(abs(zlev) < _DEEPER_THAN_ANY, below + eta, math.nan)
    return where(is_sigma, fraction * (at_most(depth, depth_c) + eta), on_z)


def ocean_double_sigma(
    sigma: Expr, depth: Expr, z1: Expr, z2: Expr, a: Expr, href: Expr, k_c: Expr, number: Expr
) -> Expr:
    """CF calls the result a height, yet its formula gives a depth for the usual signs."""
    swing = (z1 - z2) / 2 * tanh(2 * a / (z1 - z2) * (depth - href))
    f = (z1 + z2) / 2 + where(is_number(swing), swing, 0 * depth)
    f = where(sigma > 1, abs(f), f)
    return abs(where((number > k_c) | (sigma > 1), f + (sigma - 1) * (depth - f), sigma * f))
