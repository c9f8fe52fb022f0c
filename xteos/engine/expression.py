"""Symbolic values. Calling a formula on them records its arithmetic as a graph."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any

_serials = itertools.count()


class Expr:
    """One operation on earlier values: a float64 or, for comparisons, a truth value."""

    __slots__ = ("args", "detail", "op", "serial")

    def __init__(self, op: str, *args: Number, detail: Any = None) -> None:
        self.op = op
        self.args = tuple(as_expr(arg) for arg in args)
        self.detail = detail
        self.serial = next(_serials)

    def equals_constant(self, value: float) -> bool:
        return self.op == "constant" and self.detail == value

    def __add__(self, other: Number) -> Expr:
        return Expr("add", self, other)

    def __sub__(self, other: Number) -> Expr:
        return Expr("subtract", self, other)

    def __rsub__(self, other: Number) -> Expr:
        return Expr("subtract", other, self)

    def __mul__(self, other: Number) -> Expr:
        return Expr("multiply", self, other)

    def __truediv__(self, other: Number) -> Expr:
        # A multiplication is several times cheaper, and differs by one rounding at most.
        return Expr("divide", self, other) if isinstance(other, Expr) else self * (1 / other)

    def __rtruediv__(self, other: Number) -> Expr:
        return Expr("divide", other, self)

    def __neg__(self) -> Expr:
        return self * -1.0

    def __abs__(self) -> Expr:
        return Expr("fabs", self)

    def __lt__(self, other: Number) -> Expr:
        return Expr("compare", self, other, detail="<")

    def __le__(self, other: Number) -> Expr:
        return Expr("compare", self, other, detail="<=")

    def __gt__(self, other: Number) -> Expr:
        return Expr("compare", self, other, detail=">")

    def __ge__(self, other: Number) -> Expr:
        return Expr("compare", self, other, detail=">=")

    def __and__(self, other: Expr) -> Expr:
        return Expr("and", self, other)

    def __or__(self, other: Expr) -> Expr:
        return Expr("or", self, other)

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch on its data: use where()")

    __radd__ = __add__
    __rmul__ = __mul__


Number = Expr | float
Formula = Callable[..., Any]


def as_expr(value: Number) -> Expr:
    return value if isinstance(value, Expr) else Expr("constant", detail=float(value))


def multiply_add(a: Number, b: Number, c: Number) -> Expr:
    """a b + c, with one rounding where the processor allows."""
    return Expr("fmuladd", a, b, c)


def sqrt(x: Number) -> Expr:
    return Expr("sqrt", x)


def floor(x: Number) -> Expr:
    return Expr("floor", x)


def log(x: Number) -> Expr:
    return Expr("libm", x, detail="log")


def log1p(x: Number) -> Expr:
    return Expr("libm", x, detail="log1p")


def sinh(x: Number) -> Expr:
    return Expr("libm", x, detail="sinh")


def exp(x: Number) -> Expr:
    return Expr("libm", x, detail="exp")


def tanh(x: Number) -> Expr:
    return Expr("libm", x, detail="tanh")


def atan2(y: Number, x: Number) -> Expr:
    return Expr("libm", y, x, detail="atan2")


def equal(a: Number, b: Number) -> Expr:
    return Expr("compare", a, b, detail="==")


def is_number(x: Number) -> Expr:
    return equal(x, x)


def where(condition: Expr, if_true: Number, if_false: Number) -> Expr:
    return Expr("where", condition, if_true, if_false)


def at_least(x: Expr, bound: Number) -> Expr:
    """The larger of the two; NaN in x stays NaN."""
    return where(x < bound, bound, x)


def at_most(x: Expr, bound: Number) -> Expr:
    """The smaller of the two; NaN in x stays NaN."""
    return where(x > bound, bound, x)


def rare(condition: Expr, x: Expr, low: float, high: float) -> Expr:
    """`condition`, with the promise that it is false where low < x < high, and where x is NaN.

    Loops skip the condition while x stays in that range. `low` is finite.
    """
    return Expr("rare", condition, x, detail=(low, high))


def gate(x: Expr) -> Expr:
    """x, which is often NaN for long runs. Loops then skip whatever must be NaN as well."""
    return Expr("gate", x)


def call_where(
    condition: Expr, function: Expr, *args: Expr, otherwise: Number, limit: float
) -> Expr:
    """A C function of doubles, called only where `condition` holds. From `limit` up it is NaN."""
    return Expr("call", condition, otherwise, function, *args, detail=limit)


def watch(x: Expr, is_odd: Expr, extremes: bool) -> Expr:
    """Have the run report a few values of x for which `is_odd` holds, and if asked, its range."""
    return Expr("watch", x, is_odd, detail=extremes)


def report(condition: Expr) -> Expr:
    """Have the run report whether a condition holds anywhere."""
    return watch(where(condition, 1, 0), condition, extremes=False)


def table_row(table: Expr, row: Expr, shape: tuple[int, int]) -> list[Expr]:
    """The entries of one row of a 2-D table. Rows out of range, or NaN, read the nearest end."""
    inside = where(row > 0, at_most(row, shape[0] - 1), 0)
    entries = Expr("row", table, inside, detail=shape[1])
    return [Expr("entry", entries, detail=column) for column in range(shape[1])]


def in_order(roots: Iterable[Expr], stop: Callable[[Expr], bool] = lambda _: False) -> list[Expr]:
    """Every node that the roots depend on, arguments first. Does not look behind `stop` nodes."""
    seen: set[Expr] = set()
    pending = list(roots)
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            if not stop(node):
                pending.extend(node.args)
    return sorted(seen, key=lambda node: node.serial)
