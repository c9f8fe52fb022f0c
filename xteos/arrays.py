"""The same kernels for plain arrays, with gsw's names, argument order and units.

This is the mathematics alone: no units are read, and no flags, masks or limits apply. Arguments
broadcast as in NumPy, and masked points give NaN. Every function takes ``dtype=``, and ``eos=`` if
its quantity can follow it. A model's equation takes its own variables in the place of SA, CT and p.
"""

import inspect
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from xteos.engine.layout import Array
from xteos.engine.program import Value, name_of
from xteos.errors import TeosError
from xteos.execute.plain import PlainPlan
from xteos.kernels import cells, height, heights, layers, stratification
from xteos.kernels.constants import MEAN_GRAVITY
from xteos.kernels.equations import adiabatic
from xteos.plan.request import checked_eos, equation_for, one_of
from xteos.quantities import QUANTITIES
from xteos.records.describe import arguments_of, definition
from xteos.records.parameters import INTERP
from xteos.records.record import ANY_EOS, Quantity

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...


def _between(
    plan: PlainPlan, stencil: Callable[..., Any], names: list[str], eos: str, *more: Value
) -> tuple[Array, ...]:
    water, between = [plan.get(name) for name in ("SA", "CT", "p")], stratification.between_levels
    values = plan.apply_many(
        between,
        [*water, *more],
        names,
        {"stencil": name_of(stencil), "count": len(names), "eos": adiabatic(checked_eos(eos))},
    )
    p = plan.apply(heights.spread, water[2], *water[:2], to="p")
    return plan.run(
        *values, plan.apply(between, p, to="p_mid", stencil=name_of(stratification.mean), count=1)
    )


def Nsquared(
    SA: ArrayLike,
    CT: ArrayLike,
    p: ArrayLike,
    lat: ArrayLike | None = None,
    axis: int = 0,
    *,
    eos: str = "75term",
    dtype: Any = "float64",
) -> tuple[Array, ...]:
    """N² in 1/s² between neighbouring levels along `axis`, and the pressure there in dbar.

    Examples
    --------
    >>> N2, p_mid = xteos.arrays.Nsquared([35, 35], [20, 10], [0, 100], lat=30)
    """
    plan = PlainPlan(
        {"SA": SA, "CT": CT, "p": p} | ({} if lat is None else {"lat": lat}), dtype, axis
    )
    gravity = (
        MEAN_GRAVITY if lat is None else plan.apply(height.grav, plan.get("g0"), plan.get("p"))
    )
    return _between(plan, stratification.Nsquared, ["Nsquared"], eos, gravity)


def Turner_Rsubrho(
    SA: ArrayLike,
    CT: ArrayLike,
    p: ArrayLike,
    axis: int = 0,
    *,
    eos: str = "75term",
    dtype: Any = "float64",
) -> tuple[Array, ...]:
    """The Turner angle in degrees, the stability ratio, and their pressure in dbar.

    Examples
    --------
    >>> Tu, Rsubrho, p_mid = xteos.arrays.Turner_Rsubrho([36, 35], [20, 10], [0, 100])
    """
    return _between(
        PlainPlan({"SA": SA, "CT": CT, "p": p}, dtype, axis),
        stratification.Turner_Rsubrho,
        ["Tu", "Rsubrho"],
        eos,
    )


def dynamic_height(
    SA: ArrayLike,
    CT: ArrayLike,
    p: ArrayLike,
    p_ref: ArrayLike | str = 0,
    axis: int = 0,
    *,
    interp: str = "pchip",
    max_extension: float = 50.0,
    eos: str = "75term",
    dtype: Any = "float64",
) -> Array:
    """Dynamic height anomaly in m²/s², as `xteos.TeosAccessor.dynamic_height` defines it.

    An array `p_ref` has the shape of the data, but for length 1 along `axis`.

    Examples
    --------
    >>> height = xteos.arrays.dynamic_height([35, 35], [20, 10], [0, 100], p_ref=100)
    """
    to_bottom = isinstance(p_ref, str) and p_ref == "bottom"
    plan = PlainPlan(
        {"SA": SA, "CT": CT, "p": p, "p_ref": math.inf if to_bottom else p_ref}, dtype, axis
    )
    if plan.operands["p_ref"].shape[axis] != 1:
        raise TeosError(
            f"p_ref must have one value for each column, but it varies along axis {axis}."
        )
    options = {
        "interp": one_of("interp", interp, INTERP.choices),
        "eos": adiabatic(checked_eos(eos)),
    }
    return plan.run(
        plan.apply(
            heights.dynamic_height, *plan.operands, float(max_extension), math.nan, **options
        )
    )[0]


def geo_strf_dyn_height_pc(
    SA: ArrayLike,
    CT: ArrayLike,
    delta_p: ArrayLike,
    axis: int = 0,
    *,
    eos: str = "75term",
    dtype: Any = "float64",
) -> tuple[Array, ...]:
    """The dynamic height in m²/s² of uniform layers, top first, and their mid-pressure in dbar.

    Examples
    --------
    >>> height, p_mid = xteos.arrays.geo_strf_dyn_height_pc([35, 35], [20, 10], [50, 50])
    """
    plan = PlainPlan({"SA": SA, "CT": CT, "delta_p": delta_p}, dtype, axis)
    thickness = plan.apply(heights.spread, "delta_p", "SA", "CT")
    edges = plan.apply_many(
        layers.edges, [plan.apply(cells.sum_before, thickness), thickness], ["top", "bottom"]
    )
    whole, half = plan.apply_many(
        layers.enthalpy_drops,
        ["SA", "CT", *edges],
        ["whole", "half"],
        {"eos": adiabatic(checked_eos(eos))},
    )
    above = plan.apply(cells.sum_before, whole)
    return plan.run(
        plan.apply(layers.height_at_midpoint, above, half), plan.apply(layers.midpoint, *edges)
    )


geo_strf_dyn_height = dynamic_height


def _pointwise(quantity: Quantity) -> Callable[..., Any]:
    Parameter = inspect.Parameter
    defaults = {
        name: value for name, value in quantity.keywords.items() if isinstance(value, float)
    }
    switches = {"eos": "75term"} if quantity.eos == ANY_EOS else {}
    signature = inspect.Signature(
        [
            Parameter(n, Parameter.POSITIONAL_OR_KEYWORD, default=defaults.get(n, Parameter.empty))
            for n in arguments_of(quantity)
        ]
        + [
            Parameter(n, Parameter.KEYWORD_ONLY, default=d)
            for n, d in (switches | {"dtype": "float64"}).items()
        ]
    )

    def function(*args: Any, **keywords: Any) -> Any:
        bound = signature.bind(*args, **keywords)
        bound.apply_defaults()
        eos, dtype = checked_eos(bound.arguments.pop("eos", "75term")), bound.arguments.pop("dtype")
        eos = equation_for(quantity, eos)
        plan = PlainPlan(bound.arguments, dtype)
        values = plan.quantity(quantity, [plan.get(name) for name in quantity.inputs], eos)
        results = plan.run(*values, dtype=quantity.dtype)
        return results if len(results) > 1 else results[0]

    function.__name__ = function.__qualname__ = quantity.name
    function.__doc__ = definition(quantity)
    function.__dict__["__signature__"] = signature
    return function


# What gsw computes for xteos is not repeated here: call gsw.
_POINTWISE = {
    name: _pointwise(quantity)
    for name, quantity in QUANTITIES.items()
    if quantity.kernel and "function" not in quantity.options
}
globals().update(_POINTWISE)
__all__ = [
    "Nsquared",
    "Turner_Rsubrho",
    "dynamic_height",
    "geo_strf_dyn_height",
    "geo_strf_dyn_height_pc",
]
__all__ += sorted(_POINTWISE)
