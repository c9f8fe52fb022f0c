"""Compiles a chain of formulas into one loop, with numba. Imported on first use."""

from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from xteos.engine import jit
from xteos.engine.expression import Expr, as_expr
from xteos.engine.layout import Access, Array
from xteos.engine.lowering import RowWriter
from xteos.engine.program import Chain, kernel_named

_ROW_SIGNATURE = "void(int64, CPointer(int64), CPointer(int64))"


@cache
def row_function(chain: Chain, accesses: tuple[Access, ...]) -> int:
    """The address of the machine code that runs `chain` over one row."""

    @intrinsic
    def row_body(context: Any, length: Any, addresses: Any, strides: Any) -> Any:
        def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            RowWriter(builder, arguments, accesses).write(*_trace(chain))
            return context.get_dummy_value()

        return types.void(length, addresses, strides), write

    return jit.address(_row, _ROW_SIGNATURE, repr((chain, accesses)), _row_body=row_body)


def walker() -> Callable[..., None]:
    return jit.function(_walk, "void(int64, int64[::1], int64[:, ::1], int64[::1])")


def _trace(chain: Chain) -> tuple[list[Expr], list[Expr]]:
    values = [Expr("input", detail=operand) for operand in range(chain.input_count)]
    for kernel, arguments, options in chain.calls:
        result = kernel_named(kernel)(*(values[i] for i in arguments), **dict(options))
        values.extend(map(as_expr, result if isinstance(result, tuple) else [result]))
    return [values[i] for i in chain.outputs], [values[i] for i in chain.watched]


_row_body: Any = None  # each compiled copy of _row sees its own


def _row(length: int, addresses: Any, strides: Any) -> None:
    _row_body(length, addresses, strides)


@intrinsic
def _call_row(context: Any, function: Any, length: Any, addresses: Any, strides: Any) -> Any:
    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        arrays = zip(signature.args[2:], arguments[2:], strict=True)
        pointers = [context.make_array(kind)(context, builder, a).data for kind, a in arrays]
        values = [arguments[1], *pointers]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), values)
        return context.get_dummy_value()

    return types.void(function, length, addresses, strides), write


def _walk(function: int, shape: Array, strides: Array, addresses: Array) -> None:
    """Call the row function on every row, moving `addresses` on like an odometer."""
    last = shape.size - 1
    along_row = strides[last]
    rows = 1
    for axis in range(last):
        rows *= shape[axis]
    for done in range(1, rows + 1):
        _call_row(function, shape[last], addresses, along_row)
        turns = done
        for axis in range(last - 1, -1, -1):
            wraps = turns % shape[axis] == 0
            moves = 1 - shape[axis] if wraps else 1
            for operand in range(along_row.size):
                addresses[operand] += moves * strides[axis, operand]
            if not wraps:
                break
            turns //= shape[axis]
