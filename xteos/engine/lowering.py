"""Writes the graph of a formula as an LLVM loop over one row of its arrays.

The loop is written in vector instructions, not left to the optimiser, and with no fast-math flags.
So it is always vectorised, NaN propagates, and a point's result is the same to the last bit
whatever the layout of the arrays and wherever in a row it lies.

Each vector first takes the `rare` conditions to be false, and works them out only if one may be
true. Then, if all of its lanes are NaN at a `gate`, it skips whatever must be NaN as well.
The vectors that are left go through the rest in phases, a batch at a time.
"""

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from xteos.engine.analysis import best_gate, phases
from xteos.engine.expression import Expr, in_order
from xteos.engine.layout import LANES, Access
from xteos.engine.operands import DOUBLE, INT32, INT64, VECTOR, Operands, from_lanes

_NEVER = ir.VectorType(ir.IntType(1), LANES)(None)
_ARITHMETIC = {
    "add": "fadd",
    "subtract": "fsub",
    "multiply": "fmul",
    "divide": "fdiv",
    "and": "and_",
    "or": "or_",
}
_BATCH = 32  # vectors; what phases pass on then stays in the nearest cache


class RowWriter:
    def __init__(self, builder: Any, arguments: Sequence[Any], accesses: Sequence[Access]) -> None:
        self.builder, self.accesses = builder, accesses
        self.operands = Operands(builder, arguments, accesses)
        self.values: dict[Expr, Any] = {}
        self.numbered: dict[tuple[Any, ...], Any] = {}

    def write(self, outputs: Sequence[Expr], watched: Sequence[Expr]) -> None:
        b = self.builder
        self._align_stack()
        varying = self._write_constant_part(in_order([*outputs, *watched]))
        logs = [self.operands.log_pointers(number) for number in range(len(watched))]
        running = [[cgutils.alloca_once_value(b, b.load(p, align=8)) for p in log] for log in logs]
        stored = dict(enumerate(outputs, len(self.accesses) - len(outputs)))
        gate, doomed = best_gate(varying, outputs)
        early = {i: node for i, node in stored.items() if node not in doomed}
        late = {i: node for i, node in stored.items() if node in doomed}
        is_long = self.accesses[-1].pattern == "contiguous"
        first, *further = [
            *(phases([*late.values()], set(varying)) if is_long else []),
            [*late.values()],
        ]
        constant = dict(self.values), dict(self.numbered)
        count, starts = cgutils.alloca_once(b, INT64), cgutils.alloca_once(b, INT64, _BATCH)
        length = self.operands.length

        with cgutils.for_range_slice(b, INT64(0), length, INT64(_BATCH * LANES)) as (batch, _):
            b.store(INT64(0), count)
            with self._vectors(batch) as start:
                self._write_checks(varying, start)
                for node, slots in zip(watched, running, strict=True):
                    self._write([*node.args], start)
                    self._record(node, *slots)
                self._store(early, start)
                with self._unless_dead(gate, late, start):
                    self._write(first, start)
                    if further:
                        number = b.load(count)
                        b.store(start, b.gep(starts, [number]))
                        b.store(b.add(number, INT64(1)), count)
                        kept = self._kept([*late.values()], constant[0], {}, number)
                    else:
                        self._store(late, start)
            for roots in further:
                with cgutils.for_range(b, b.load(count)) as loop:
                    start = b.load(b.gep(starts, [loop.index]))
                    loaded = {n: b.load(b.gep(buffer, [loop.index])) for n, buffer in kept.items()}
                    self.values, self.numbered = constant[0] | loaded, dict(constant[1])
                    self._write(roots, start)
                    if roots is further[-1]:
                        self._store(late, start)
                    else:
                        kept = self._kept([*late.values()], constant[0], kept, loop.index)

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

    @contextmanager
    def _vectors(self, batch: Any) -> Iterator[Any]:
        """A loop that gives the start of each vector of a batch."""
        b, length = self.builder, self.operands.length
        # The last vector overlaps the one before it, so there is no scalar remainder.
        last = b.sub(length, INT64(LANES))
        last = b.select(b.icmp_signed("<", last, INT64(0)), INT64(0), last)
        end = b.add(batch, INT64(_BATCH * LANES))
        end = b.select(b.icmp_signed("<", end, length), end, length)
        with cgutils.for_range_slice(b, batch, end, INT64(LANES)) as (index, _):
            yield b.select(b.icmp_signed("<", index, last), index, last)

    @contextmanager
    def _unless_dead(self, gate: Expr | None, outputs: Iterable[int], start: Any) -> Iterator[None]:
        if gate is None:
            yield
            return
        b, (value,) = self.builder, self._write([gate], start)
        with b.if_else(self._any(b.fcmp_ordered("ord", value, value)), likely=True) as (
            alive,
            dead,
        ):
            with alive:
                yield
            with dead:
                for operand in outputs:
                    self.operands.store(operand, start, _constant(math.nan))

    def _kept(
        self, roots: list[Expr], constant: Container[Expr], earlier: dict[Expr, Any], number: Any
    ) -> dict[Expr, Any]:
        """Put by what later phases need of this one. Gives each value's buffer."""
        b, kept = self.builder, {}

        def is_at_hand(node: Expr) -> bool:
            return node in self.values and node.op not in ("input", "row")

        for node in filter(is_at_hand, in_order(roots, stop=is_at_hand)):
            if node in earlier:
                kept[node] = earlier[node]
            elif node not in constant:
                kept[node] = cgutils.alloca_once(b, self.values[node].type, _BATCH)
                b.store(self.values[node], b.gep(kept[node], [number]))
        return kept

    def _write_checks(self, varying: list[Expr], start: Any) -> None:
        """Write all that reads a rare condition: the quick way, and again in full if need be."""
        b, rare = self.builder, [node for node in varying if node.op == "rare"]
        # Small data would gain less from the quick way than it takes to compile.
        if not rare or self.accesses[-1].pattern != "contiguous":
            return
        readers = [node for node in varying if any(arg in rare for arg in node.args)]
        before = dict(self.values), dict(self.numbered)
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
            self.values, self.numbered = dict(sure), dict(before[1])
            full, end = self._write(redone, start), b.block
        self.values, self.numbered = sure, before[1]
        for node, value in zip(redone, full, strict=True):
            self.values[node] = merged = b.phi(value.type)
            merged.add_incoming(quick[node], entry)
            merged.add_incoming(value, end)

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
        args = [self.values[arg] for arg in node.args]
        if node.op in ("same", "watch", "rare", "gate", "result"):
            self.values[node] = args[0]
            return
        # Formulas that share work, as α and β share specific volume, get it done once.
        key = (node.op, repr(node.detail), *map(id, args))
        if key not in self.numbered:
            self.numbered[key] = self._instruction(node.op, node.detail, args, start)
        self.values[node] = self.numbered[key]

    def _instruction(self, op: str, detail: Any, args: list[Any], start: Any) -> Any:
        b = self.builder
        match op:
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
            case "call":
                return self._call_in_lanes(*args)
            case "row":
                return self.operands.table_columns(args[0], args[1], detail)
            case "entry":
                return args[0][detail]
        return getattr(b, _ARITHMETIC[op])(*args)

    def _call_in_lanes(self, wanted: Any, address: Any, *args: Any) -> Any:
        b = self.builder
        result = cgutils.alloca_once(b, VECTOR)
        b.store(_constant(math.nan), result)
        kind = ir.FunctionType(DOUBLE, [DOUBLE] * len(args)).as_pointer()
        with (
            b.if_then(self._any(wanted), likely=False),
            cgutils.for_range(b, INT32(LANES)) as lane,
            b.if_then(b.extract_element(wanted, lane.index)),
        ):
            scalars = [b.extract_element(arg, lane.index) for arg in args]
            value = b.call(b.inttoptr(address, kind), scalars)
            b.store(b.insert_element(b.load(result), value, lane.index), result)
        return b.load(result)

    def _call(self, name: str, args: list[Any]) -> Any:
        kind = ir.FunctionType(args[0].type, [arg.type for arg in args])
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.builder.call(function, args)


def _constant(value: float) -> Any:
    return VECTOR([DOUBLE(value)] * LANES)
