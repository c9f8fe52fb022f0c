"""Exact derivatives and roots of formulas, worked out on their graphs."""

from collections.abc import Callable, Iterable

from xteos.engine.expression import Expr, Formula, Number, as_expr, multiply_add, where

Partials = Callable[[Expr], Iterable[tuple[Expr, Number]]]


def with_partials(value: Number, partials: Partials) -> Expr:
    """`value`, with its derivatives stated instead of derived from its arithmetic.

    `partials(result)` gives (argument, ∂result/∂argument) pairs. It is called only on demand.
    """
    return Expr("same", value, detail=partials)


def derivative(formula: Formula, argument: int) -> Formula:
    """The partial derivative of a formula by its argument number `argument`, as a formula."""

    def differentiated(*args: Number) -> Expr:
        # Fresh nodes hide how the arguments depend on each other, as CT does on SA.
        held = [Expr("same", arg) for arg in args]
        slopes: dict[Expr, Expr | None] = dict.fromkeys(held)
        slopes[held[argument]] = as_expr(1.0)
        slope = _slope(as_expr(formula(*held)), slopes)
        return as_expr(0.0) if slope is None else slope

    return differentiated


def solve(residual: Formula, *args: Expr, guess: Expr, iterations: int) -> Expr:
    """The root x of residual(x, *args), by Newton's method.

    The number of iterations is fixed, so that a result never depends on its neighbours in a vector.
    """
    slope = derivative(residual, 0)
    x = guess
    for _ in range(iterations):
        x = x - residual(x, *args) / slope(x, *args)

    def implicit_partials(root: Expr) -> Iterable[tuple[Expr, Number]]:
        factor = -1 / slope(root, *args)
        return [(a, derivative(residual, i)(root, *args) * factor) for i, a in enumerate(args, 1)]

    return with_partials(x, implicit_partials)


def _slope(node: Expr, slopes: dict[Expr, Expr | None]) -> Expr | None:
    """The chain rule. None stands for a derivative that is zero everywhere."""
    if node not in slopes:
        if node.op == "where":
            condition, *branches = node.args
            a, b = (_slope(branch, slopes) for branch in branches)
            varies = a is not None or b is not None
            slopes[node] = where(condition, _or_zero(a), _or_zero(b)) if varies else None
        else:
            total = None
            for argument, partial in _partials(node):
                total = _add_product(total, as_expr(partial), _slope(argument, slopes))
            slopes[node] = total
    return slopes[node]


def _or_zero(slope: Expr | None) -> Number:
    return 0.0 if slope is None else slope


def _add_product(total: Expr | None, a: Expr, b: Expr | None) -> Expr | None:
    if b is None:
        return total
    if a.equals_constant(1) or b.equals_constant(1):
        term = b if a.equals_constant(1) else a
        return term if total is None else total + term
    return a * b if total is None else multiply_add(a, b, total)


def _partials(node: Expr) -> Iterable[tuple[Expr, Number]]:
    match node.op, node.args:
        case "constant" | "input", _:
            return []
        case "same", (a,):
            return node.detail(node) if node.detail else [(a, 1.0)]
        case "gate", (a,):
            return [(a, 1.0)]
        case "add", (a, b):
            return [(a, 1.0), (b, 1.0)]
        case "subtract", (a, b):
            return [(a, 1.0), (b, -1.0)]
        case "multiply", (a, b):
            return [(a, b), (b, a)]
        case "fmuladd", (a, b, c):
            return [(c, 1.0), (b, a), (a, b)]
        case "divide", (a, b):
            return [(a, 1 / b), (b, -node * (1 / b))]
        case "sqrt", (a,):
            return [(a, 0.5 / node)]
        case "libm", (a,) if node.detail == "log1p":
            return [(a, 1 / (1 + a))]
    raise TypeError(f"no derivative is known for {node.detail or node.op}")
