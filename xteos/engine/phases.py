"""The order in which a formula's work keeps a processor busy.

A processor overlaps only instructions that lie close together and do not wait for each other. So a
long chain is cut into phases, and in each turn of the loop every phase works on another vector.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence, Set

from xteos.engine.expression import Expr, in_order

# Rough latencies, in cycles.
_CYCLES = {"divide": 14, "sqrt": 20, "row": 30, "libm": 50, "entry": 0, "gate": 0, "result": 0}
_USUAL_CYCLES, _LONG_CHAIN = 4, 36
_FEW = 4
_REGISTERS = 8  # vectors that AVX2 can hold


def phases(outputs: Sequence[Expr], varying: Set[Expr]) -> list[list[Expr]]:
    """The varying nodes of each phase, in order."""
    nodes = [node for node in in_order(outputs) if node in varying]
    readers = defaultdict(list)
    for node in nodes:
        for arg in dict.fromkeys(node.args):
            readers[arg].append(node)
    earliest, ends = _cuts(nodes, readers)
    done = {*in_order(outputs)} - varying
    found: list[list[Expr]] = []

    def missing(roots: Sequence[Expr]) -> list[Expr]:
        return [node for node in in_order(roots, stop=done.__contains__) if node not in done]

    for phase, roots in enumerate([*ends, outputs]):
        found.append([])
        waiting = missing(roots)[::-1]
        while waiting:
            if (node := waiting.pop()) in done:
                continue
            done.add(node)
            found[-1].append(node)
            # Using a value up at once frees its register: so a derivative keeps step with its
            # function. A value that many read stays in one anyway.
            if len(readers[node]) <= _FEW or node.op == "row":
                for reader in readers[node]:
                    if earliest[reader] <= phase and len(needed := missing([reader])) <= _FEW:
                        waiting += needed[::-1]
    return found


def _cuts(
    nodes: list[Expr], readers: dict[Expr, list[Expr]]
) -> tuple[dict[Expr, int], list[list[Expr]]]:
    """The first phase in which each node can be worked out, and the nodes that end each phase."""
    # Many roots, as at an integral's Gauss points, overlap with each other's polynomials anyway.
    has_few_roots = sum(node.op == "sqrt" for node in nodes) < _FEW

    def ends_phase(node: Expr, cycles: int) -> bool:
        if node.op == "sqrt" and has_few_roots:
            return True
        if any(reader.op == "divide" and reader.args[1] is node for reader in readers[node]):
            return cycles >= _LONG_CHAIN / 2
        is_looked_up = any(reader.op == "row" and reader.detail > 1 for reader in readers[node])
        return cycles >= _LONG_CHAIN and (is_looked_up or node.op == "result")

    earliest: dict[Expr, int] = {}
    ready: dict[Expr, tuple[int, int]] = {}  # (phase, cycles into it)
    ends: list[list[Expr]] = []
    for node in nodes:
        phase, cycles = max((ready[arg] for arg in node.args if arg in ready), default=(0, 0))
        earliest[node], cycles = phase, cycles + _CYCLES.get(node.op, _USUAL_CYCLES)
        if node.op == "where" and node.args[0].op == "rare":
            cycles = 0  # the loop usually skips it
        if readers[node] and ends_phase(node, cycles):
            if phase == len(ends):
                ends.append([])
            ends[phase].append(node)
            phase, cycles = phase + 1, 0
        ready[node] = (phase, cycles)
    return earliest, ends


def crowded_out(phase: Sequence[Expr], varying: Set[Expr]) -> list[Expr]:
    """The constants that a phase reads once, if its other values take all the registers."""
    held: set[Expr] = set()
    for node in reversed(phase):
        held = (held - {node}) | {arg for arg in node.args if arg in varying}
        if len(held) > _REGISTERS:
            uses = Counter(arg for one in phase for arg in one.args if arg.op == "constant")
            return [constant for constant, count in uses.items() if count == 1]
    return []
