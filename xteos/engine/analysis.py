"""What can be told from a formula's graph: what it repeats, and where land may be skipped."""

from collections.abc import Sequence

from xteos.engine.expression import Expr, in_order

_PROPAGATE_NAN = {
    "add",
    "subtract",
    "multiply",
    "divide",
    "fmuladd",
    "sqrt",
    "fabs",
    "floor",
    "libm",
    "gate",
    "result",
}


def merged(roots: Sequence[Expr]) -> list[Expr]:
    """The same values from a graph that does nothing twice, as α and β would specific volume."""
    new: dict[Expr, Expr] = {}
    known: dict[tuple[object, ...], Expr] = {}
    for node in in_order(roots):
        args = [new[arg] for arg in node.args]
        key = (node.op, repr(node.detail), *args)
        if key not in known:
            known[key] = args[0] if node.op == "same" else Expr(node.op, *args, detail=node.detail)
        new[node] = known[key]
    return [new[root] for root in roots]


def best_gate(nodes: list[Expr], outputs: Sequence[Expr]) -> tuple[Expr | None, set[Expr]]:
    """The gate that dooms most nodes to be NaN, and those nodes. With none, all count as such."""
    gates = {node: _doomed_by(node, nodes) for node in nodes if node.op == "gate"}
    useful = [pair for pair in gates.items() if not pair[1].isdisjoint(outputs)]
    return max(useful, key=lambda pair: len(pair[1]), default=(None, set(outputs)))


def _is_nan(node: Expr) -> bool:
    return node.op == "constant" and node.detail != node.detail


def _doomed_by(gate: Expr, nodes: list[Expr]) -> set[Expr]:
    nan, false = {gate}, set[Expr]()
    for node in nodes:
        some_nan = not nan.isdisjoint(node.args)
        if node.op == "where":
            condition, if_true, if_false = node.args
            true_nan, false_nan = (one in nan or _is_nan(one) for one in (if_true, if_false))
            if false_nan and (true_nan or condition in false):
                nan.add(node)
        elif node.op in _PROPAGATE_NAN and some_nan:
            nan.add(node)
        elif (node.op == "compare" and some_nan) or (node.op == "and" and false & {*node.args}):
            false.add(node)
    return nan
