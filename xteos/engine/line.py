"""Writes the LLVM instructions that pass vectors from one phase of a loop to the next."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from numba.core import cgutils

from xteos.engine.expression import Expr
from xteos.engine.operands import INT64


class Line:
    """A ring of the vectors that are between phases: where each starts, and its values so far."""

    def __init__(self, builder: Any, length: int) -> None:
        self.builder, self.size = builder, 2 ** length.bit_length()
        self.turn, self.entered = (cgutils.alloca_once_value(builder, INT64(0)) for _ in range(2))
        self.starts = cgutils.alloca_once(builder, INT64, self.size)
        self.buffers: dict[Expr, Any] = {}

    def enter(self, start: Any) -> Any:
        """Gives the slot of a new vector."""
        b, turn = self.builder, self.builder.load(self.turn)
        slot = b.and_(turn, INT64(self.size - 1))
        b.store(start, b.gep(self.starts, [slot]))
        b.store(b.add(turn, INT64(1)), self.entered)
        return slot

    @contextmanager
    def behind(self, lag: int) -> Iterator[tuple[Any, Any]]:
        """If a vector entered `lag` turns ago, gives its start and its slot."""
        b = self.builder
        number = b.sub(b.load(self.turn), INT64(lag))
        with b.if_then(b.icmp_unsigned("<", number, b.load(self.entered)), likely=True):
            slot = b.and_(number, INT64(self.size - 1))
            yield b.load(b.gep(self.starts, [slot])), slot

    def advance(self) -> None:
        self.builder.store(self.builder.add(self.builder.load(self.turn), INT64(1)), self.turn)

    def keep(self, values: Mapping[Expr, Any], slot: Any) -> None:
        b, earlier, self.buffers = self.builder, self.buffers, {}
        for node, value in values.items():
            self.buffers[node] = earlier.get(node) or cgutils.alloca_once(b, value.type, self.size)
            if node not in earlier:
                b.store(value, b.gep(self.buffers[node], [slot]))

    def kept(self, slot: Any) -> dict[Expr, Any]:
        b = self.builder
        return {node: b.load(b.gep(buffer, [slot])) for node, buffer in self.buffers.items()}
