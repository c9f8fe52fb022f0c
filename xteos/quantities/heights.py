"""Dynamic and steric height, along a curve through each column's samples."""

import math
from collections.abc import Sequence
from functools import partial
from numbers import Real
from typing import Any

from xteos.engine.program import Value
from xteos.kernels import heights
from xteos.kernels.constants import SSO
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.vertical import column_water, ends, per_column, pressure_at
from xteos.records.parameters import CT_REF, INTERP, MAX_EXTENSION, P_REF, SA_REF, Parameter
from xteos.records.record import WATER, Quantity, planned

INTEGRAL = (
    P_REF.but(meaning=f"{P_REF.meaning}: one for all columns or one for each; or ``'bottom'``"),
    INTERP,
    MAX_EXTENSION,
    Parameter("surface", "whether to give only the map at 0 dbar", bool, False),
)


def integral(
    planner: Planner,
    water: Sequence[Value],
    *,
    p_ref: Any,
    interp: str,
    max_extension: Any,
    surface: bool,
    levels: Value | None = None,
) -> str:
    """Dynamic height at the samples, at the surface, or at `levels`."""
    eos = planner.eos
    to_bottom = isinstance(p_ref, str) and p_ref == "bottom"
    reference = math.inf if to_bottom else per_column(planner, P_REF, p_ref)
    reach, floor = ends(planner, water, planner.water.number(MAX_EXTENSION, max_extension))
    inputs = [*water, reference, reach, pressure_at(planner, floor)]
    dims = planner.builder.dims(*inputs)
    if surface:
        levels = 0.0
    if levels is not None:
        inputs.append(levels)
        dims = dims - {planner.dim} | planner.builder.dims(levels)
    options = {"interp": interp, "eos": eos}
    return planner.builder.apply_many(
        heights.dynamic_height, inputs, ["dynamic_height"], options, dims, Reach.COLUMN
    )[0]


def _dynamic_height(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    value = integral(planner, column_water(planner), **keywords)
    planner.add(
        quantity, quantity.outputs[0], value, planner.reference_attributes(keywords["p_ref"])
    )


def _steric_height(
    varying: tuple[str, ...],
    planner: Planner,
    quantity: Quantity,
    *,
    SA_ref: Any,
    CT_ref: Any,
    **keywords: Any,
) -> None:
    """Ψ/g₀ of the water less that of the reference water, in the same samples."""
    builder, (SA, CT, p) = planner.builder, column_water(planner)
    reference = planner.water.reference(SA_ref, CT_ref, planner.eos)
    are_numbers = isinstance(SA_ref, Real) and isinstance(CT_ref, Real)
    is_standard = (
        are_numbers and (SA_ref, CT_ref) == (SSO, 0) and planner.eos == planner.request.eos
    )
    water = [SA if "SA" in varying else reference[0], CT if "CT" in varying else reference[1]]
    if not is_standard or water != [SA, CT]:
        p = builder.apply(heights.where_valid, p, SA, CT, *reference, to="p")
    # The anomaly is measured from standard water, whose own is therefore 0.
    of_reference = 0.0 if is_standard else integral(planner, [*reference, p], **keywords)
    of_water = integral(planner, [*water, p], **keywords)
    value = builder.apply(heights.steric_height, of_water, of_reference, to=quantity.name)
    planner.add(
        quantity, quantity.outputs[0], value, planner.reference_attributes(keywords["p_ref"])
    )


def _steric(name: str, varying: tuple[str, ...], doc: str, **fields: Any) -> Quantity:
    needs, long_name = (*WATER, *INTEGRAL, SA_REF, CT_REF), f"{name.replace('_', ' ')} anomaly"
    plan = partial(_steric_height, varying)
    return planned(name, plan, needs, "m", long_name, positional=1, doc=doc, **fields)


# fmt: off
DYNAMIC_HEIGHT = planned(
    "dynamic_height", _dynamic_height, (*WATER, *INTEGRAL), "m2 s-2", "dynamic height anomaly",
    aliases=("geo_strf_dyn_height",), positional=1,
    doc="Dynamic height anomaly Ψ(p) = −∫ δ dP from p_ref to p, in m²/s².\n\n"
    "δ is the standard specific volume anomaly. SA and Θ are interpolated through each column's "
    "valid samples, sorted by pressure and with ties averaged. A column that does not span "
    "`p_ref`, or has fewer than two samples, is NaN.",
    example="ds.teos.dynamic_height(p_ref=1000, surface=True).round(2).values\n"
    "array([18.61, 16.66,   nan])",
)
RECORDS = (
    DYNAMIC_HEIGHT,
    _steric("steric_height", ("SA", "CT"),
            "Steric height anomaly, (Ψ − Ψ of the reference water) / 9.7963 m/s², in m.\n\n"
            "The reference may be numbers, or fields such as a time mean.",
            aliases=("geo_strf_steric_height",)),
    _steric("thermosteric_height", ("CT",),
            "The steric height, in m, of water with the data's Θ and the salinity `SA_ref`.\n\n"
            "The two parts add up to the whole but for the curvature of the equation of state."),
    _steric("halosteric_height", ("SA",),
            "The steric height, in m, of water with the data's SA and the temperature `CT_ref`."),
)
