"""What can be told from a formula's graph: where land may be skipped, and where to cut the loop."""

from collections.abc import Sequence, Set

from xteos.engine.expression import Expr, in_order

_PASS_ON = ("same", "gate", "result")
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
    *_PASS_ON,
}
# Rough latencies, in cycles.
_CYCLES = {
    "divide": 14,
    "sqrt": 20,
    "row": 30,
    "libm": 50,
    "entry": 0,
    **dict.fromkeys(_PASS_ON, 0),
}
_USUAL_CYCLES, _LONG_CHAIN = 4, 36


def best_gate(nodes: list[Expr], outputs: Sequence[Expr]) -> tuple[Expr | None, set[Expr]]:
    """The gate that dooms most nodes to be NaN, and those nodes. With none, all count as such."""
    gates = {node: _doomed_by(node, nodes) for node in nodes if node.op == "gate"}
    useful = [pair for pair in gates.items() if not pair[1].isdisjoint(outputs)]
    return max(useful, key=lambda pair: len(pair[1]), default=(None, set(outputs)))


def _doomed_by(gate: Expr, nodes: list[Expr]) -> set[Expr]:
    nan, false = {gate}, set[Expr]()
    for node in nodes:
        some_nan = not nan.isdisjoint(node.args)
        if node.op == "where":
            condition, if_true, if_false = node.args
            if if_false in nan and (if_true in nan or condition in false):
                nan.add(node)
        elif node.op in _PROPAGATE_NAN and some_nan:
            nan.add(node)
        elif (node.op == "compare" and some_nan) or (node.op == "and" and false & {*node.args}):
            false.add(node)
    return nan


def phases(outputs: Sequence[Expr], varying: Set[Expr]) -> list[list[Expr]]:
    """The values to work out in each loop before the last.

    A processor overlaps the work on successive vectors only if each is a short chain. So a long one
    is cut after a kernel's result, and before a look-up in a table.
    """
    nodes = [node for node in in_order(outputs) if node in varying]
    joints = {node.args[1] for node in nodes if node.op == "row" and node.detail > 1}
    joints |= {node for node in nodes if node.op == "result" and node not in outputs}
    ready: dict[Expr, tuple[int, int]] = {}  # (phase, cycles into it)
    found: list[list[Expr]] = []
    for node in nodes:
        phase, cycles = max((ready[arg] for arg in node.args if arg in ready), default=(0, 0))
        cycles += _CYCLES.get(node.op, _USUAL_CYCLES)
        if node in joints and cycles >= _LONG_CHAIN:
            if phase == len(found):
                found.append([])
            found[phase].append(node)
            phase, cycles = phase + 1, 0
        ready[node] = (phase, cycles)
    return found
