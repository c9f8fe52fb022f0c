"""Writes the graph of a formula as an LLVM loop over one row of its arrays.

The loop is written in vector instructions, not left to the optimiser, and with no fast-math flags.
So it is always vectorised, NaN propagates, and a point's result is the same to the last bit
whatever the layout of the arrays and wherever in a row it lies.

A graph with `rare` conditions gets two loops. The first takes them all to be false, and hands the
rest of the row to the second at the first vector for which one may be true.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba.core import cgutils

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
        position = cgutils.alloca_once_value(b, INT64(0))

        rare = [node for node in varying if node.op == "rare"]
        # Small data would gain less from a second loop than it takes to compile.
        two_loops = rare and self.accesses[-1].pattern == "contiguous"
        for assumed in (rare, []) if two_loops else ([],):
            with self._loop(position) as (start, end):
                for node in varying:
                    if node in assumed:
                        self.values[node] = _NEVER
                    else:
                        self._write_node(node, start)
                if assumed:
                    self._leave_unless_ordinary(assumed, end)
                for operand, node in enumerate(outputs, len(self.accesses) - len(outputs)):
                    self.operands.store(operand, start, self.values[node])
                for node, slots in zip(watched, running, strict=True):
                    self._record(node, *slots)

        for pointers, slots in zip(logs, running, strict=True):
            for pointer, slot in zip(pointers, slots, strict=True):
                b.store(b.load(slot), pointer, align=8)

    @contextmanager
    def _loop(self, position: Any) -> Iterator[tuple[Any, Any]]:
        """From `position` to the row's end. Gives a vector's start, and the loop's exit."""
        b, length = self.builder, self.operands.length
        head, body, end = (b.append_basic_block(name) for name in ("head", "body", "end"))
        # The last vector overlaps the one before it, so there is no scalar remainder.
        last = b.sub(length, INT64(LANES))
        last = b.select(b.icmp_signed("<", last, INT64(0)), INT64(0), last)
        b.branch(head)
        b.position_at_end(head)
        index = b.load(position)
        b.cbranch(b.icmp_signed("<", index, length), body, end)
        b.position_at_end(body)
        outside = dict(self.numbered)
        yield b.select(b.icmp_signed("<", index, last), index, last), end
        self.numbered = outside
        b.store(b.add(index, INT64(LANES)), position)
        b.branch(head)
        b.position_at_end(end)

    def _leave_unless_ordinary(self, rare: list[Expr], end: Any) -> None:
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
        lanes, ordinary = b.bitcast(outside, ir.IntType(LANES)), b.append_basic_block("ordinary")
        b.cbranch(cgutils.is_null(b, lanes), ordinary, end).set_weights([99, 1])
        b.position_at_end(ordinary)

    def _record(self, watch: Expr, odd: Any, lowest: Any, highest: Any) -> None:
        b = self.builder
        value, is_odd = (self.values[arg] for arg in watch.args)
        if is_odd is not _NEVER:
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
                constant = self.accesses[node.detail].pattern in ("constant", "table")
            else:
                constant = all(arg in self.values for arg in node.args)
            if constant:
                self._write_node(node, INT64(0))
            else:
                varying.append(node)
        return varying

    def _write_node(self, node: Expr, start: Any) -> None:
        args = [self.values[arg] for arg in node.args]
        if node.op in ("same", "watch", "rare"):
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
            case "row":
                return self.operands.table_columns(args[0], args[1], detail)
            case "entry":
                return args[0][detail]
        return getattr(b, _ARITHMETIC[op])(*args)

    def _call(self, name: str, args: list[Any]) -> Any:
        kind = ir.FunctionType(args[0].type, [arg.type for arg in args])
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.builder.call(function, args)


def _constant(value: float) -> Any:
    return VECTOR([DOUBLE(value)] * LANES)
