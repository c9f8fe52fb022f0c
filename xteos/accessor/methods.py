"""A method for each record. Editors read the same from methods.pyi, which `make stubs` writes."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, Generic

from xteos.accessor.base import One, Several
from xteos.errors import warn
from xteos.quantities import QUANTITIES
from xteos.records.describe import docstring
from xteos.records.parameters import REQUIRED
from xteos.records.record import Quantity


class Methods(ABC, Generic[One, Several]):
    @abstractmethod
    def _compute(self, name: str, keywords: Mapping[str, Any]) -> Any: ...


def _signature(quantity: Quantity) -> inspect.Signature:
    Parameter = inspect.Parameter
    listed = [Parameter("self", Parameter.POSITIONAL_OR_KEYWORD)]
    for place, own in enumerate(quantity.parameters.values()):
        is_positional = place < quantity.positional
        kind = Parameter.POSITIONAL_OR_KEYWORD if is_positional else Parameter.KEYWORD_ONLY
        default = Parameter.empty if own.default is REQUIRED else own.default
        if own.is_variadic:
            listed.append(Parameter(own.name, Parameter.VAR_POSITIONAL))
        else:
            listed.append(Parameter(own.name, kind, default=default))
    return inspect.Signature([*listed, Parameter("keywords", Parameter.VAR_KEYWORD)])


def _doubt_positions(quantity: Quantity, given: Mapping[str, Any]) -> None:
    for name, value in given.items():
        if (
            (meant := quantity.parameters[name].mistaken_for)
            and isinstance(value, Real)
            and not meant[1] <= float(value) <= meant[2]
        ):
            warn(
                f"{quantity.name}({value}) takes {value} as {name}, which is normally {meant[1]:g} "
                f"to {meant[2]:g}. For a depth to stop at, pass {meant[0]}={value}; or pass "
                f"{name}={value} to confirm."
            )


def _method(quantity: Quantity) -> Callable[..., Any]:
    signature = _signature(quantity)

    def method(self: Methods[Any, Any], *args: Any, **keywords: Any) -> Any:
        if args:
            _, *given = signature.bind_partial(self, *args, **keywords).arguments.items()
            by_position = {n: value for n, value in given if n not in ("keywords", *keywords)}
            _doubt_positions(quantity, by_position)
            keywords |= by_position
        return self._compute(quantity.name, keywords)

    method.__dict__["__signature__"] = signature
    method.__name__, method.__qualname__ = quantity.name, f"Methods.{quantity.name}"
    method.__doc__ = docstring(quantity)
    return method


for _name, _quantity in QUANTITIES.items():
    setattr(Methods, _name, _method(_quantity))
