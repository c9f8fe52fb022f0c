"""Compiles formulas, loops, and the driver that calls them tile by tile. Imported on first use."""

from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from xteos.engine import jit
from xteos.engine.expression import Expr, as_expr
from xteos.engine.layout import Access, Array
from xteos.engine.lowering import RowWriter
from xteos.engine.program import PYTHON, WALK, Chain, kernel_named, name_of

_WORDS = "CPointer(int64)"


@cache
def row_function(chain: Chain, accesses: tuple[Access, ...]) -> int:
    """The address of the machine code that runs `chain` over one row."""

    @intrinsic
    def row_body(context: Any, length: Any, addresses: Any, strides: Any) -> Any:
        def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            RowWriter(builder, arguments, accesses).write(*_trace(chain))
            return context.get_dummy_value()

        return types.void(length, addresses, strides), write

    signature = f"void(int64, {_WORDS}, {_WORDS})"
    return jit.address(_row, signature, repr((chain, accesses)), _body=row_body)


def _trace(chain: Chain) -> tuple[list[Expr], list[Expr]]:
    values = [Expr("input", detail=operand) for operand in range(chain.input_count)]
    for kernel, arguments, options in chain.calls:
        result = kernel_named(kernel)(*(values[i] for i in arguments), **dict(options))
        made = map(as_expr, result if isinstance(result, tuple) else [result])
        values += [one if one.op == "watch" else Expr("result", one) for one in made]
    return [values[i] for i in chain.outputs], [values[i] for i in chain.watched]


@cache
def loop_function(loop: Callable[..., None], kinds: tuple[tuple[str, int], ...]) -> int:
    """The address of `loop`, for arguments of these (dtype, number of axes, or −1 for a number).

    It takes them as words: a number's bits, or an array's address followed by its shape.
    """
    scalars = [getattr(types, dtype) for dtype, _ in kinds]
    arguments = types.Tuple(
        [
            s if ndim < 0 else types.Array(s, ndim, "C")
            for s, (_, ndim) in zip(scalars, kinds, strict=True)
        ]
    )

    @intrinsic
    def unpacked(context: Any, words: Any) -> Any:
        def write(context: Any, builder: Any, signature: Any, given: Any) -> Any:
            count = sum(1 + max(ndim, 0) for _, ndim in kinds)
            read = (builder.load(cgutils.gep(builder, given[0], i)) for i in range(count))
            values = [_from_words(context, builder, kind, read) for kind in arguments]
            return context.make_tuple(builder, arguments, values)

        return arguments(words), write

    names = {"_body": jit.with_helpers(loop), "_unpacked": unpacked}
    return jit.address(_loop, f"void({_WORDS})", repr((name_of(loop), kinds)), **names)


def _from_words(context: Any, builder: Any, kind: Any, words: Any) -> Any:
    if not isinstance(kind, types.Array):
        return builder.bitcast(next(words), context.get_value_type(kind))
    array, first = context.make_array(kind)(context, builder), next(words)
    shape = [next(words) for _ in range(kind.ndim)]
    strides = [first.type(kind.dtype.bitwidth // 8)]
    for size in reversed(shape):
        strides.insert(0, builder.mul(strides[0], size))
    data = builder.inttoptr(first, array.data.type)
    context.populate_array(
        array, data=data, shape=shape, strides=strides[1:], itemsize=strides[-1], meminfo=None
    )
    return array._getvalue()


# Each compiled copy of these two functions sees its own.
_body: Any = None
_unpacked: Any = None


def _row(length: int, addresses: Any, strides: Any) -> None:
    _body(length, addresses, strides)


def _loop(words: Any) -> None:
    _body(*_unpacked(words))


@intrinsic
def _call(context: Any, function: Any, arguments: Any) -> Any:
    """Call the machine code at an address with integers, and with pointers to arrays' data."""

    def write(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        values = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(arguments, cgutils.unpack_tuple(builder, given[1]), strict=True)
        ]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.inttoptr(given[0], kind.as_pointer()), values)
        return context.get_dummy_value()

    return types.void(function, arguments), write


@intrinsic
def _word_at(context: Any, address: Any) -> Any:
    def write(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.load(builder.inttoptr(given[0], given[0].type.as_pointer()))

    return types.int64(address), write


@cache
def driver() -> Callable[..., int]:
    tables = "i8[:,::1], i8[:,::1], i8[:,::1], i8[:,::1], b1[:,::1]"
    return jit.function(_drive, f"i8({tables}, i8[::1], i8[::1], i8[::1])")


def _drive(
    instructions: Array,
    recorded: Array,
    spans: Array,
    offsets: Array,
    repeats: Array,
    blocks: Array,
    place: Array,
    words: Array,
) -> int:
    """Run tiles until all are done, which gives −1, or until a Python call, which gives its number.

    `place` holds the first tile, the one after the last, and the tile and instruction to resume at.
    """
    for tile in range(place[2], place[1]):
        for number in range(max(place[3], spans[tile, 0]), spans[tile, 1]):
            kind, target = instructions[number, 0], instructions[number, 1]
            if tile > place[0] and repeats[tile, instructions[number, 4]]:
                continue
            if kind == PYTHON:
                place[2], place[3] = tile, number + 1
                return int(target)
            first = instructions[number, 2]
            for i in range(instructions[number, 3] - first):
                block = recorded[first + i, 1]
                words[i] = recorded[first + i, 0] + blocks[block] + offsets[tile, block]
            if kind != WALK:
                _call(target, (words,))
                continue
            # Call the row function on every row, moving the addresses on like an odometer.
            axes, count = words[0], words[1]
            shape, strides = words[3 : 3 + axes], words[3 + axes :]
            addresses, along_row = strides[axes * count :], strides[(axes - 1) * count :]
            length, rows = shape[axes - 1] - (_word_at(words[2]) if words[2] else 0), 1
            for axis in range(axes - 1):
                rows *= shape[axis]
            for done in range(1, rows + 1):
                _call(target, (length, addresses, along_row))
                turns = done
                for axis in range(axes - 2, -1, -1):
                    wraps = turns % shape[axis] == 0
                    moves = 1 - shape[axis] if wraps else 1
                    for operand in range(count):
                        addresses[operand] += moves * strides[axis * count + operand]
                    if not wraps:
                        break
                    turns //= shape[axis]
        place[3] = 0
    return -1
