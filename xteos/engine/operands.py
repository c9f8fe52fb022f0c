"""Writes the LLVM instructions that move vectors between a row's arrays and the registers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from xteos.engine.layout import LANES, Access

DOUBLE, INT32, INT64 = ir.DoubleType(), ir.IntType(32), ir.IntType(64)
VECTOR = ir.VectorType(DOUBLE, LANES)


def from_lanes(builder: Any, lane_value: Callable[[int], Any], kind: Any = DOUBLE) -> Any:
    vector = ir.VectorType(kind, LANES)(ir.Undefined)
    for lane in range(LANES):
        vector = builder.insert_element(vector, lane_value(lane), INT32(lane))
    return vector


def _splat(builder: Any, value: Any) -> Any:
    return from_lanes(builder, lambda _: value, value.type)


def _stored_type(dtype: np.dtype[Any]) -> Any:
    if dtype.kind == "f" and dtype.isnative:
        return DOUBLE if dtype.itemsize == 8 else ir.FloatType()
    return ir.IntType(8 * dtype.itemsize)


class Operands:
    """They come in the order inputs, outputs, logs; `accesses` describes the first two."""

    def __init__(self, builder: Any, arguments: Sequence[Any], accesses: Sequence[Access]) -> None:
        self.builder, self.accesses = builder, accesses
        self.length, self._addresses, strides = arguments
        self._bases = [self._item(self._addresses, i) for i in range(len(accesses))]
        self._steps = [self._item(strides, i) for i in range(len(accesses))]

    def log_pointers(self, number: int) -> list[Any]:
        base = self._item(self._addresses, len(self.accesses) + number)
        return [self._pointer(base, INT64(i), INT64(8 * LANES), VECTOR) for i in range(3)]

    def load(self, operand: int, start: Any) -> Any:
        b, (pattern, dtype), base = self.builder, self.accesses[operand], self._bases[operand]
        if pattern == "address":
            return base
        kind, size = _stored_type(np.dtype(dtype)), np.dtype(dtype).itemsize
        if pattern == "contiguous":
            pointer = self._pointer(base, start, INT64(size), ir.VectorType(kind, LANES))
            vector = b.load(pointer, align=1)
        elif pattern == "constant":
            value = b.load(b.inttoptr(base, kind.as_pointer()), align=1)
            vector = _splat(b, value)
        else:
            vector = from_lanes(
                b, lambda i: b.load(self._lane_pointer(operand, start, i, kind), align=1), kind
            )
        return self._as_doubles(vector, np.dtype(dtype))

    def _as_doubles(self, vector: Any, dtype: np.dtype[Any]) -> Any:
        b = self.builder
        if not dtype.isnative:
            name = f"llvm.bswap.v{LANES}i{8 * dtype.itemsize}"
            swap = cgutils.get_or_insert_function(
                b.module, ir.FunctionType(vector.type, [vector.type]), name
            )
            native = _stored_type(dtype.newbyteorder())
            vector = b.bitcast(b.call(swap, [vector]), ir.VectorType(native, LANES))
        if dtype.kind == "f":
            return b.fpext(vector, VECTOR)
        return (b.sitofp if dtype.kind == "i" else b.uitofp)(vector, VECTOR)

    def store(self, operand: int, start: Any, vector: Any) -> None:
        b, dtype = self.builder, np.dtype(self.accesses[operand].dtype)
        kind = _stored_type(dtype)
        vector = (b.fptrunc if dtype.kind == "f" else b.fptosi)(vector, ir.VectorType(kind, LANES))
        if self.accesses[operand].pattern == "contiguous":
            pointer = self._pointer(self._bases[operand], start, INT64(dtype.itemsize), vector.type)
            b.store(vector, pointer, align=1)
            return
        for lane in range(LANES):
            pointer = self._lane_pointer(operand, start, lane, kind)
            b.store(b.extract_element(vector, INT32(lane)), pointer, align=1)

    def from_memory(self, constants: Sequence[Any]) -> list[Any]:
        """Constant vectors that an instruction can read where they lie, with no register."""
        b = self.builder
        content = ir.ArrayType(VECTOR, len(constants))(constants)
        table = cgutils.global_constant(b.module, "vectors", content)
        table.align = 64
        # An empty assembly statement hides from the optimiser what the table holds.
        hidden = b.asm(ir.FunctionType(table.type, [table.type]), "", "=r,0", [table], True)
        return [b.load(b.gep(hidden, [INT64(0), INT64(i)])) for i in range(len(constants))]

    def table_columns(self, base: Any, rows: Any, width: int) -> list[Any]:
        """Each lane's row of a table that is 1 or a multiple of 4 wide, as one vector a column."""
        b, numbers = self.builder, self.builder.fptosi(rows, ir.VectorType(INT32, LANES))
        first = b.extract_element(numbers, INT32(0))
        differ = b.icmp_signed("!=", numbers, _splat(b, first))
        # On a fine grid or a dense profile, neighbours mostly read the same row.
        with b.if_else(cgutils.is_null(b, b.bitcast(differ, ir.IntType(LANES)))) as (same, apart):
            with same:
                start = self._pointer(base, b.zext(first, INT64), INT64(8 * width), DOUBLE)
                entries = [self._item(start, column) for column in range(width)]
                shared = [_splat(b, entry) for entry in entries], b.block
            with apart:
                gathered = self._gathered(base, numbers, width), b.block
        columns = [b.phi(VECTOR) for _ in range(width)]
        for vectors, block in (shared, gathered):
            for column, vector in zip(columns, vectors, strict=True):
                column.add_incoming(vector, block)
        return columns

    def _gathered(self, base: Any, rows: Any, width: int) -> list[Any]:
        b = self.builder
        # Row numbers reach the address units sooner through memory than lane by lane.
        numbers = cgutils.alloca_once(b, ir.VectorType(INT32, LANES))
        b.store(rows, numbers)
        first = b.bitcast(numbers, INT32.as_pointer())
        b.asm(ir.FunctionType(ir.VoidType(), [first.type]), "", "r,~{memory}", [first], True)
        starts = [
            self._pointer(base, b.zext(self._item(first, lane), INT64), INT64(8 * width), DOUBLE)
            for lane in range(LANES)
        ]
        if width == 1:
            return [from_lanes(b, lambda lane: b.load(starts[lane]))]

        def pick(vectors: list[Any], lanes: range) -> list[Any]:
            mask = ir.VectorType(INT32, len(lanes))(list(lanes))
            pairs = zip(vectors[::2], vectors[1::2], strict=True)
            return [b.shuffle_vector(*pair, mask) for pair in pairs]

        # Runs of four and a transposition by shuffles cost a fraction of one gather a column.
        columns, four = [], ir.VectorType(DOUBLE, 4).as_pointer()
        for column in range(0, width, 4):
            vectors = [b.load(b.bitcast(b.gep(p, [INT64(column)]), four), align=8) for p in starts]
            while (size := vectors[0].type.count) < LANES:
                vectors = pick(vectors, range(2 * size))
            for _ in range(2):
                vectors = [v for odd in (0, 1) for v in pick(vectors, range(odd, 2 * LANES, 2))]
            columns += vectors
        return columns

    def _item(self, pointer: Any, index: int) -> Any:
        return self.builder.load(self.builder.gep(pointer, [INT64(index)]))

    def _pointer(self, base: Any, index: Any, stride: Any, kind: Any) -> Any:
        b = self.builder
        return b.inttoptr(b.add(base, b.mul(index, stride)), kind.as_pointer())

    def _lane_pointer(self, operand: int, start: Any, lane: int, kind: Any) -> Any:
        """In a row shorter than a vector, the spare lanes repeat its last point."""
        b = self.builder
        index, end = b.add(start, INT64(lane)), b.sub(self.length, INT64(1))
        index = b.select(b.icmp_signed("<", index, end), index, end)
        return self._pointer(self._bases[operand], index, self._steps[operand], kind)
