"""What is known of a quantity: what it needs, its code, and its CF attributes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from functools import cached_property
from typing import Any, Literal, NamedTuple

from xteos.records.parameters import Parameter

ANY_EOS, NO_EOS = "any", "none"
WATER = ("SA", "CT", "p")
Needs = tuple[str | Parameter, ...]


class Nature(Flag):
    """How a quantity stands to the equations of state."""

    PLAIN = 0
    HAS_RIVAL = auto()  # it is tied to one, though others could give it
    STAYS_PUT = auto()  # it compares no parcel at two pressures
    INTEGRATES = auto()  # over pressure, for which depth cannot stand in
    NEEDS_CT = auto()  # an equation in another temperature cannot give it
    ACROSS = auto()  # it looks across columns, and has a plan to itself
    OF_GRID = auto()  # likewise, and it needs a model's cells
    REPEATS_OTHERS = auto()  # its outputs are also quantities of their own


class Output(NamedTuple):
    name: str
    units: str
    long_name: str
    standard_name: str = ""

    def attributes(self) -> dict[str, Any]:
        attrs = {"long_name": self.long_name} | ({"units": self.units} if self.units else {})
        if self.standard_name:
            attrs["standard_name"] = self.standard_name
        if "degree_C" in self.units.split():
            attrs["units_metadata"] = "temperature: on_scale"
        elif re.search(r"\bK\b", self.units):
            attrs["units_metadata"] = "temperature: difference"
        return attrs


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    needs: Needs  # forms of the water's state, and keywords; for a kernel, in its order
    outputs: tuple[Output, ...]  # none, if the arguments decide them
    # A formula of the needs. With neither this nor `plan`, the one need is itself the result.
    kernel: Callable[..., Any] | None = None
    eos: str = ANY_EOS  # the equation of state that it is tied to, if it cannot follow eos=
    options: Mapping[str, Any] = field(default_factory=dict)  # for the kernel
    # plan(planner, record, **keywords), which adds the steps and the results.
    plan: Callable[..., Any] | None = None
    prepare: Callable[..., Any] | None = None  # from a planner, the one that `plan` is to get
    # For one that needs values to go on, whose `plan` gets a planner to itself and returns a
    # Dataset: the quantity that it starts from, and what follows in words.
    stages: "tuple[Quantity, str] | None" = None
    aliases: tuple[str, ...] = ()
    positional: int = 0  # how many of its keywords may be given by position
    returns: Literal["", "Dataset", "either"] = ""  # if the number of outputs does not say
    doc: str = ""
    example: str = ""
    # Inputs that are not the sea's, and what they are. Taking the sea's gives a warning.
    of_the_lab: Mapping[str, str] = field(default_factory=dict)
    dtype: str = ""  # if it is not the caller's choice
    nature: Nature = Nature.PLAIN

    @property
    def is_alone(self) -> bool:
        return bool(self.stages or self.nature & (Nature.ACROSS | Nature.OF_GRID))

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(need if isinstance(need, str) else need.name for need in self.needs)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The keywords beyond the inputs and the switches."""
        return {need.name: need for need in self.needs if isinstance(need, Parameter)}

    @cached_property
    def keywords(self) -> dict[str, Any]:
        return {name: parameter.default for name, parameter in self.parameters.items()}

    def renamed(self, name: str, **changes: Any) -> "Quantity":
        outputs = tuple(o._replace(name=name) if o.name == self.name else o for o in self.outputs)
        return replace(self, **{"name": name, "outputs": outputs, "aliases": (), **changes})


def single(
    name: str,
    needs: Needs,
    kernel: Callable[..., Any] | None,
    units: str,
    long_name: str,
    standard_name: str = "",
    **fields: Any,
) -> Quantity:
    """A quantity with one output, which has its name."""
    return Quantity(name, needs, (Output(name, units, long_name, standard_name),), kernel, **fields)


def planned(
    name: str,
    plan: Callable[..., Any],
    needs: Needs,
    units: str,
    long_name: str,
    standard_name: str = "",
    **fields: Any,
) -> Quantity:
    return single(name, needs, None, units, long_name, standard_name, plan=plan, **fields)
