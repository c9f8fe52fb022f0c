"""Collects the steps of a plan. Asking twice for the same step gives the same value."""

from collections.abc import Callable, Collection, Hashable, Iterable, Set
from enum import IntEnum
from typing import Any, NamedTuple

from xteos.engine.program import Step, Value, kernel_named, name_of
from xteos.kernels import atlas, height
from xteos.records.record import ANY_EOS, Quantity

Dims = frozenset[Hashable]


class Reach(IntEnum):
    """How much of its column a value depends on."""

    POINT = 0
    RUNNING_SUM = 1  # of the levels on one side, which chunks can pass on to each other
    NEXT_LEVEL = 2
    BOTH_NEIGHBOURS = 3
    COLUMN = 4


class Input(NamedTuple):
    """An operand that is the water's state or its position."""

    label: str
    is_position: bool


class Builder:
    def __init__(self) -> None:
        self.operands: dict[str, Any] = {}
        self.steps: list[Step] = []
        # The data's vertical dimension, then any that replace it in results. Empty if none is used.
        self.vertical_dims: list[Hashable] = []
        self.inputs: dict[str, Input] = {}
        self.sideways: set[str] = set()  # the results of steps across columns
        self._dims: dict[Value, Dims] = {}
        self._reach: dict[Value, Reach] = {}
        self._made: dict[Hashable, tuple[str, ...]] = {}

    def use_vertical(self, dim: Hashable) -> Hashable:
        if dim not in self.vertical_dims:
            self.vertical_dims.append(dim)
        return dim

    def dims(self, *values: Value) -> Dims:
        return frozenset().union(*(self._dims.get(value, ()) for value in values))

    def reach(self, *values: Value) -> Reach:
        return max(self._reach.get(value, Reach.POINT) for value in values)

    def operand(self, key: Hashable, hint: str, values: Any) -> str:
        if key not in self._made:
            self._made[key] = (
                self._new(hint, frozenset(getattr(values, "dims", ())), Reach.POINT),
            )
            self.operands[self._made[key][0]] = values
        return self._made[key][0]

    def apply(
        self, kernel: Callable[..., Any], *inputs: Value, to: str = "", **options: Any
    ) -> str:
        """One result, which is called `to` or else after the kernel."""
        return self.apply_many(kernel, inputs, [to or kernel.__name__], options)[0]

    def apply_many(
        self,
        kernel: Callable[..., Any],
        inputs: Iterable[Value],
        names: Iterable[str],
        options: dict[str, Any] | None = None,
        dims: Dims | None = None,
        reach: Reach = Reach.POINT,
    ) -> tuple[str, ...]:
        step = Step(name_of(kernel), tuple(inputs), (), tuple((options or {}).items()))
        if step not in self._made:
            dims = self.dims(*step.inputs) if dims is None else dims
            reach = max(reach, self.reach(*step.inputs))
            self._made[step] = tuple(self._new(name, dims, reach) for name in names)
            self.steps.append(step._replace(outputs=self._made[step]))
        return self._made[step]

    def across(
        self,
        function: Callable[..., Any],
        inputs: Iterable[Value],
        names: Iterable[str],
        dims: Set[Hashable],
        options: dict[str, Any],
    ) -> tuple[str, ...]:
        """A function of whole fields. To the steps after it, its results are like operands."""
        made = self.apply_many(function, inputs, names, options, frozenset(dims))
        self._reach |= dict.fromkeys(made, Reach.POINT)
        self.sideways.update(made)
        return made

    def adopt(self, other: "Builder", values: Iterable[Value]) -> dict[Value, Value]:
        """Take over what these values of another plan come from. Gives the new name of each."""
        names, steps = other.ancestry(values)
        new: dict[Value, Value] = {
            name: self.operand((id(other), name), name, other.operands[name]) for name in names
        }
        for step in steps:
            inputs, first = [new.get(one, one) for one in step.inputs], step.outputs[0]
            made = self.apply_many(
                kernel_named(step.kernel), inputs, step.outputs, dict(step.options),
                other.dims(first), other.reach(first),
            )  # fmt: skip
            self.sideways.update(made if first in other.sideways else ())
            new.update(zip(step.outputs, made, strict=True))
        return new

    def _new(self, hint: str, dims: Dims, reach: Reach) -> str:
        name, count = hint, 1
        while name in self._dims:
            count += 1
            name = f"{hint}.{count}"
        self._dims[name], self._reach[name] = dims, reach
        return name

    def ancestry(
        self, values: Iterable[Value], known: Collection[str] = ()
    ) -> tuple[list[str], list[Step]]:
        """The operands and the steps that these values come from, in order.

        Values that are `known` count as operands.
        """
        needed, steps = set(values), []
        for step in reversed(self.steps):
            if (asked := needed.intersection(step.outputs)) and asked.difference(known):
                steps.append(step)
                needed.update(step.inputs)
        return [name for name in (*self.operands, *known) if name in needed], steps[::-1]

    def quantity(self, quantity: Quantity, inputs: list[Value], eos: str) -> tuple[Value, ...]:
        if quantity.kernel is None:
            return tuple(inputs)
        options = {**quantity.options, **({"eos": eos} if quantity.eos == ANY_EOS else {})}
        names = [output.name.partition("_from_")[0] for output in quantity.outputs]
        if "function" in options:
            options["results"] = len(names)
        return self.apply_many(quantity.kernel, inputs, names, options)

    def of_place(self, name: str, get: Callable[[str], Value]) -> Value:
        """One of PLACE_TERMS, from the values that `get` gives."""
        if name == "g0":
            return self.apply(height.surface_gravity, get("lat"), to="g0")
        lat, lon = get("lat"), get("lon")
        *cell, baltic = self.apply_many(
            atlas.locate, (lon, lat, *atlas.FOR_PLACES), ("cell", "x", "y", "baltic")
        )
        if name == "baltic":
            return baltic
        p = get("p")
        return self.apply(
            atlas.anomaly_ratio, p, self._layer(p), lon, lat, *cell, *atlas.FOR_RATIOS, to="SAAR"
        )

    def _layer(self, p: Value) -> Value:
        """In the atlas. On fixed levels one comparison finds it."""
        maker = next((step for step in self.steps if p in step.outputs), None)
        if maker and maker.kernel == name_of(height.p_from_z):
            z = maker.inputs[0]
            if self.dims(z) < self.dims(p) and not any(maker.inputs[2:]):
                inputs = (z, atlas.LAYER_AT, atlas.BOTTOMS)
                around = self.apply_many(atlas.layers_around, inputs, ("upper", "between"))
                return self.apply(atlas.layer_of_two, p, *around, to="layer")
        return self.apply(atlas.layer_of, p, atlas.LAYER_AT, to="layer")
