"""Writes the graph of a formula as an LLVM loop over one row of its arrays.

The loop is written in vector instructions, not left to the optimiser, and with no fast-math flags.
So it is always vectorised, NaN propagates, and a point's result is the same to the last bit
whatever the layout of the arrays and wherever in a row it lies.

Each vector first takes the `rare` conditions to be false, and works them out only if one may be
true. Then, if all of its lanes are NaN at a `gate`, it skips whatever must be NaN as well.
The vectors that are left go through the rest as on an assembly line, one phase each turn.
"""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from xteos.engine.analysis import best_gate, merged
from xteos.engine.expression import Expr, in_order
from xteos.engine.layout import LANES, Access
from xteos.engine.line import Line
from xteos.engine.operands import DOUBLE, INT32, INT64, VECTOR, Operands, from_lanes
from xteos.engine.phases import crowded_out, phases

_NEVER = ir.VectorType(ir.IntType(1), LANES)(None)
_ARITHMETIC = {
    "add": "fadd",
    "subtract": "fsub",
    "multiply": "fmul",
    "divide": "fdiv",
    "and": "and_",
    "or": "or_",
}


class RowWriter:
    def __init__(self, builder: Any, arguments: Sequence[Any], accesses: Sequence[Access]) -> None:
        self.builder, self.accesses = builder, accesses
        self.operands = Operands(builder, arguments, accesses)
        self.values: dict[Expr, Any] = {}

    def write(self, outputs: Sequence[Expr], watched: Sequence[Expr]) -> None:
        b = self.builder
        self._align_stack()
        roots = merged([*outputs, *watched])
        outputs, watched = roots[: len(outputs)], roots[len(outputs) :]
        varying = self._write_constant_part(in_order(roots))
        logs = [self.operands.log_pointers(number) for number in range(len(watched))]
        running = [[cgutils.alloca_once_value(b, b.load(p, align=8)) for p in log] for log in logs]
        stored = dict(enumerate(outputs, len(self.accesses) - len(outputs)))
        gate, doomed = best_gate(varying, outputs)
        early = {i: node for i, node in stored.items() if node not in doomed}
        late = {i: node for i, node in stored.items() if node in doomed}
        is_long = self.accesses[-1].pattern == "contiguous"
        steps = phases([*late.values()], set(varying)) if is_long else [[]]
        line, constant, length = Line(b, len(steps) - 1), dict(self.values), self.operands.length

        def run(phase: list[Expr], start: Any, slot: Any) -> None:
            if numbers := crowded_out(phase, set(varying)):
                vectors = self.operands.from_memory([_constant(one.detail) for one in numbers])
                self.values |= zip(numbers, vectors, strict=True)
            for node in phase:
                self._write([node], start)
            if phase is steps[-1]:
                self._store(late, start)
            else:
                line.keep(self._wanted([*late.values()], constant), slot)

        # The last vector overlaps the one before it, so there is no scalar remainder.
        last = b.sub(length, INT64(LANES))
        last = b.select(b.icmp_signed("<", last, INT64(0)), INT64(0), last)
        end = b.add(length, INT64(LANES * (len(steps) - 1)))
        with cgutils.for_range_slice(b, INT64(0), end, INT64(LANES)) as (index, _):
            passed = b.append_basic_block()
            with b.if_then(b.icmp_signed("<", index, length), likely=True):
                start = b.select(b.icmp_signed("<", index, last), index, last)
                self._write_checks(varying, start)
                for node, slots in zip(watched, running, strict=True):
                    self._write([*node.args], start)
                    self._record(node, *slots)
                self._store(early, start)
                if gate is not None:
                    self._pass_if_dead(gate, late, start, passed)
                run(steps[0], start, line.enter(start))
            for lag, phase in enumerate(steps[1:], 1):
                with line.behind(lag) as (start, slot):
                    self.values = constant | line.kept(slot)
                    run(phase, start, slot)
            line.advance()
            b.branch(passed)
            b.position_at_end(passed)

        for pointers, slots in zip(logs, running, strict=True):
            for pointer, slot in zip(pointers, slots, strict=True):
                b.store(b.load(slot), pointer, align=8)

    def _write(self, roots: Sequence[Expr], start: Any) -> list[Any]:
        for node in in_order(roots, stop=self.values.__contains__):
            if node not in self.values:
                self._write_node(node, start)
        return [self.values[node] for node in roots]

    def _store(self, outputs: Mapping[int, Expr], start: Any) -> None:
        for operand, value in zip(outputs, self._write([*outputs.values()], start), strict=True):
            self.operands.store(operand, start, value)

    def _any(self, lanes: Any) -> Any:
        return cgutils.is_not_null(self.builder, self.builder.bitcast(lanes, ir.IntType(LANES)))

    def _pass_if_dead(self, gate: Expr, outputs: Iterable[int], start: Any, passed: Any) -> None:
        b, (value,) = self.builder, self._write([gate], start)
        with b.if_then(b.not_(self._any(b.fcmp_ordered("ord", value, value)))):
            for operand in outputs:
                self.operands.store(operand, start, _constant(math.nan))
            b.branch(passed)

    def _wanted(self, roots: list[Expr], constant: Container[Expr]) -> dict[Expr, Any]:
        """The values that later phases need. They read inputs again."""

        def is_at_hand(node: Expr) -> bool:
            return node in self.values and node.op not in ("input", "row")

        needed = filter(is_at_hand, in_order(roots, stop=is_at_hand))
        return {node: self.values[node] for node in needed if node not in constant}

    def _write_checks(self, varying: list[Expr], start: Any) -> None:
        """Write all that reads a rare condition: the quick way, and again in full if need be."""
        b, rare = self.builder, [node for node in varying if node.op == "rare"]
        # Small data would gain less from the quick way than it takes to compile.
        if not rare or self.accesses[-1].pattern != "contiguous":
            return
        readers = [node for node in varying if any(arg in rare for arg in node.args)]
        self.values |= dict.fromkeys(rare, _NEVER)
        self._write([*readers, *(node.args[1] for node in rare)], start)
        quick, unusual = self.values, self._unusual(rare)
        doubted = set(rare)
        for node in varying:
            if node in quick and not doubted.isdisjoint(node.args):
                doubted.add(node)
        redone = [node for node in varying if node in doubted]
        sure = {node: value for node, value in quick.items() if node not in doubted}
        entry = b.block
        with b.if_then(self._any(unusual), likely=False):
            self.values = dict(sure)
            full, end = self._write(redone, start), b.block
        self.values = sure
        for node, value in zip(redone, full, strict=True):
            self.values[node] = either = b.phi(value.type)
            either.add_incoming(quick[node], entry)
            either.add_incoming(value, end)

    def _unusual(self, rare: list[Expr]) -> Any:
        """One comparison for each value that the conditions depend on."""
        b = self.builder
        ranges: dict[Any, tuple[float, float]] = {}
        for node in rare:
            value, (low, high) = self.values[node.args[1]], node.detail
            lower, upper = ranges.get(value, node.detail)
            ranges[value] = (max(low, lower), min(high, upper))
        outside = _NEVER
        for value, (low, high) in ranges.items():
            if math.isinf(high):
                beyond = b.fcmp_ordered("<=", value, _constant(low))
            else:
                middle = (low + high) / 2
                distance = self._instruction("fabs", None, [b.fsub(value, _constant(middle))], None)
                beyond = b.fcmp_ordered(">=", distance, _constant(min(middle - low, high - middle)))
            outside = b.or_(outside, beyond)
        return outside

    def _record(self, watch: Expr, odd: Any, lowest: Any, highest: Any) -> None:
        b = self.builder
        value, is_odd = (self.values[arg] for arg in watch.args)
        b.store(b.select(is_odd, value, b.load(odd)), odd)
        for slot, beats in ((lowest, "<"), (highest, ">")) if watch.detail else ():
            old = b.load(slot)
            b.store(b.select(b.fcmp_ordered(beats, value, old), value, old), slot)

    def _align_stack(self) -> None:
        """Coefficients spill to the stack, where a vector should not straddle two cache lines."""
        slot = self.builder.alloca(INT64)
        slot.align = 64
        # An empty assembly statement keeps the optimiser from removing the slot.
        self.builder.asm(ir.FunctionType(ir.VoidType(), [slot.type]), "", "r", [slot], True)

    def _write_constant_part(self, nodes: list[Expr]) -> list[Expr]:
        """Write what is constant along the row, and return the rest."""
        varying = []
        for node in nodes:
            if node.op == "input":
                constant = self.accesses[node.detail].pattern in ("constant", "address")
            else:
                constant = all(arg in self.values for arg in node.args)
            if constant:
                self._write_node(node, INT64(0))
            else:
                varying.append(node)
        return varying

    def _write_node(self, node: Expr, start: Any) -> None:
        if node.op == "call":
            self.values[node] = self._call_in_lanes(node, start)
            return
        args = [self.values[arg] for arg in node.args]
        self.values[node] = self._instruction(node.op, node.detail, args, start)

    def _instruction(self, op: str, detail: Any, args: list[Any], start: Any) -> Any:
        b = self.builder
        match op:
            case "watch" | "rare" | "gate" | "result":
                return args[0]
            case "input":
                return self.operands.load(detail, start)
            case "constant":
                return _constant(detail)
            case "compare":
                return b.fcmp_ordered(detail, *args)
            case "where":
                return args[2] if args[0] is _NEVER else b.select(*args)
            case "fmuladd" | "sqrt" | "fabs" | "floor":
                return self._call(f"llvm.{op}.v{LANES}f64", args)
            case "libm":
                return from_lanes(
                    b, lambda i: self._call(detail, [b.extract_element(a, INT32(i)) for a in args])
                )
            case "row":
                return self.operands.table_columns(args[0], args[1], detail)
            case "entry":
                return args[0][detail]
        return getattr(b, _ARITHMETIC[op])(*args)

    def _call_in_lanes(self, call: Expr, start: Any) -> Any:
        b, args = self.builder, call.args[3:]
        wanted, otherwise, address = (self.values[arg] for arg in call.args[:3])
        result = cgutils.alloca_once(b, VECTOR)
        b.store(otherwise, result)
        kind = ir.FunctionType(DOUBLE, [DOUBLE] * len(args)).as_pointer()
        with (
            b.if_then(self._any(wanted), likely=False),
            cgutils.for_range(b, INT32(LANES)) as lane,
            b.if_then(b.extract_element(wanted, lane.index)),
        ):
            # Inputs are read again here, so that the usual path need not keep them.
            vectors = (
                self.operands.load(arg.detail, start) if arg.op == "input" else self.values[arg]
                for arg in args
            )
            scalars = [b.extract_element(vector, lane.index) for vector in vectors]
            value = b.call(b.inttoptr(address, kind), scalars)
            value = b.select(
                b.fcmp_ordered("<", value, DOUBLE(call.detail)), value, DOUBLE(math.nan)
            )
            b.store(b.insert_element(b.load(result), value, lane.index), result)
        return b.load(result)

    def _call(self, name: str, args: list[Any]) -> Any:
        kind = ir.FunctionType(args[0].type, [arg.type for arg in args])
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.builder.call(function, args)


def _constant(value: float) -> Any:
    return VECTOR([DOUBLE(value)] * LANES)
