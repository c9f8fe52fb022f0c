"""Polynomials in several variables, as tables of coefficients."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from xteos.engine.expression import Expr, Number, as_expr, multiply_add

Powers = tuple[int, ...]


class Polynomial:
    """Σ c x₀^i x₁^j …, from (powers, c) pairs. Powers may be negative."""

    def __init__(self, terms: Iterable[tuple[Powers, float]]) -> None:
        summed: dict[Powers, float] = defaultdict(float)
        for powers, coefficient in terms:
            summed[powers] += coefficient
        self.terms = [(powers, c) for powers, c in summed.items() if c]

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial(self.terms + other.terms)

    def __mul__(self, factor: float) -> Polynomial:
        return Polynomial((powers, c * factor) for powers, c in self.terms)

    def times_power(self, variable: int, power: int) -> Polynomial:
        return Polynomial(
            ((*powers[:variable], powers[variable] + power, *powers[variable + 1 :]), c)
            for powers, c in self.terms
        )

    def derivative(self, variable: int) -> Polynomial:
        scaled = Polynomial((powers, c * powers[variable]) for powers, c in self.terms)
        return scaled.times_power(variable, -1)

    def integral(self, variable: int) -> Polynomial:
        """The integral from zero."""
        raised = self.times_power(variable, 1)
        return Polynomial((powers, c / powers[variable]) for powers, c in raised.terms)

    def with_leading(self, *values: float) -> Polynomial:
        """The polynomial in the remaining variables, once the first ones have these values."""
        terms = self.terms
        for value in values:
            terms = [(powers[1:], c * value ** powers[0]) for powers, c in terms]
        return Polynomial(terms)

    def in_units(self, *units: float) -> Polynomial:
        """p(x₀/u₀, x₁/u₁, …) as a polynomial in x₀, x₁, …, which spares each point the scaling."""
        return Polynomial(
            (powers, float(Fraction(c) / math.prod(map(pow, map(Fraction, units), powers))))
            for powers, c in self.terms
        )

    def __call__(self, *variables: Number) -> Expr:
        """Horner's scheme, with the last variable innermost.

        Put last what changes least along an array: that part is then worked out once a row.
        """
        return _horner(self.terms, [as_expr(variable) for variable in variables])


def through(xs: Sequence[Fraction], ys: Sequence[Fraction]) -> Polynomial:
    """The polynomial through these points, in exact arithmetic: the same on every machine."""
    differences = list(ys)
    for order in range(1, len(xs)):
        for i in reversed(range(order, len(xs))):
            differences[i] = (differences[i] - differences[i - 1]) / (xs[i] - xs[i - order])
    coefficients: list[Fraction] = []
    for x, difference in zip(reversed(xs), reversed(differences), strict=True):
        pairs = zip([difference, *coefficients], [*coefficients, Fraction(0)], strict=True)
        coefficients = [raised - x * kept for raised, kept in pairs]
    return Polynomial(((power,), float(c)) for power, c in enumerate(coefficients))


def _horner(terms: list[tuple[Powers, float]], variables: list[Expr]) -> Expr:
    if not terms or not variables:
        return as_expr(sum(c for _, c in terms))
    x, *inner = variables
    by_power = defaultdict(list)
    for powers, c in terms:
        by_power[powers[0]].append((powers[1:], c))
    present, lowest = sorted(by_power, reverse=True), min(*by_power, 0)
    if x.equals_constant(0) and lowest == 0:
        return _horner(by_power[0], inner)
    total = _horner(by_power[present[0]], inner)
    for above, power in pairwise(present):
        # A gap in the powers costs one step, and all gaps of its size share the factor.
        total = multiply_add(total, _power(x, above - power), _horner(by_power[power], inner))
    if present[-1] > 0:
        total = total * _power(x, present[-1])
    for _ in range(-lowest):
        total = total / x
    return total


def _power(x: Expr, n: int) -> Expr:
    return x if n == 1 else _power(x, n - 1) * x
