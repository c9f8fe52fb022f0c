"""The mixed layer."""

from typing import Any

import numpy as np

from xteos.inputs.roles import Role
from xteos.kernels import mixed_layer
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.vertical import column_water, depth_at, per_column
from xteos.records.parameters import MAX_EXTENSION, P_REF, Parameter, value
from xteos.records.record import WATER, Quantity, planned

_THRESHOLD = value(
    Role("threshold", "rise in density", "density", "kilogram/meter^3", (1e-12, 100.0)), 0.03, 0.03
)


def _depth(
    planner: Planner,
    quantity: Quantity,
    *,
    threshold: Any,
    p_ref: Any,
    max_extension: Any,
    unstratified: str,
) -> None:
    builder, water = planner.builder, planner.water
    state = column_water(planner)
    if isinstance(threshold, str) or np.ndim(threshold):
        threshold = per_column(planner, _THRESHOLD, threshold)
        stated: str | float = water.reader.sources[threshold].origin
    else:
        stated = threshold = water.number(_THRESHOLD, threshold)
    inputs = [
        *state,
        per_column(planner, P_REF, p_ref),
        water.number(MAX_EXTENSION, max_extension),
        threshold,
    ]
    options = {"to_bottom": unstratified == "bottom", "eos": planner.request.eos}
    dims = builder.dims(*inputs) - {planner.dim}
    (p,) = builder.apply_many(
        mixed_layer.mixed_layer_pressure, inputs, ["p_base"], options, dims, Reach.COLUMN
    )
    attrs = {**planner.reference_attributes(p_ref), "density_threshold": stated}
    planner.add(quantity, quantity.outputs[0], depth_at(planner, p), attrs)


_START = P_REF.but(meaning="the pressure to start from, in dbar", default=10.0, is_shared=False)
_UNSTRATIFIED = Parameter(
    "unstratified",
    "what a column gives if it is mixed throughout: NaN, or the depth of its deepest sample",
    ("nan", "bottom"),
    "nan",
)
# fmt: off
RECORDS = (
    planned(
        "mixed_layer_depth", _depth,
        (*WATER, _THRESHOLD, _START, MAX_EXTENSION.but(default=20.0), _UNSTRATIFIED),
        "m", "mixed layer depth by a density threshold",
        "ocean_mixed_layer_thickness_defined_by_sigma_theta", positional=2,
        doc="The depth, in m, at which σ₀ first exceeds its value at `p_ref` by `threshold`.",
    ),
)
