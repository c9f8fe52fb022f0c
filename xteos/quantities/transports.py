"""Transports through the faces of the cells, in classes, and the overturning."""

from typing import Any

import numpy as np

from xteos.engine.program import Value
from xteos.grid import across
from xteos.grid.staggering import MASS
from xteos.kernels import budgets, cells
from xteos.kernels.heights import where_valid
from xteos.plan.faces import Faces
from xteos.plan.planner import Planner
from xteos.plan.sideways import Columns
from xteos.plan.vertical import extent
from xteos.quantities.classes import EDGES, checked_edges, class_axis, new_axis
from xteos.quantities.contents import RHO0
from xteos.quantities.fields import Field, field
from xteos.quantities.operators import FOR_INNER, WHAT
from xteos.quantities.totals import REGION, in_order
from xteos.records.parameters import Parameter
from xteos.records.record import Nature, Output, Quantity

MODEL_DENSITY = RHO0.but(
    meaning="the model's constant density, in kg/m³; by default the producer's, or else 1035",
    mistaken_for=None,
)
_SPREAD = Parameter(
    "spread", "whether a cell is shared out as `bin_by` does, or kept whole", bool, True
)
_ROW = Output("lat_row", "degrees_north", "northernmost latitude of the row of faces")
_TRANSPORT = Parameter("transport", "the transport or velocity along y, on the faces", str, None)


def model_density(planner: Planner, given: Any) -> float:
    if given is not None:
        return planner.water.number(RHO0, given)
    return float(next((one.rho0 for one in planner.finder.known.producers if one.rho0), 1035))


def _in_classes(
    faces: Faces, by: Field, dim: Any, lower: Any, keep: Any, *, spread: bool, rho0: Any
) -> tuple[str, dict[str, Any]]:
    columns, planner, builder = faces.columns, faces.planner, faces.builder
    density = model_density(planner, rho0)
    transport, found = faces.transport(density), planner.column.cells
    is_depth = by.value in planner.water.known("depth")
    value: Value = extent(planner, found)[0] if is_depth and found and spread else by.value
    if columns.water and (not by.is_quantity or by.output.name in ("depth", "z", "p")):
        value = builder.apply(where_valid, value, columns.water)
    how = ("between", faces.weights()) if spread else None
    on_faces = faces.of_cells(budgets.on_face, value, transport)
    if is_depth and found and how:
        on_faces, how = builder.apply(budgets.middle, on_faces, how[1]), ("depth", how[1])
    open_water = builder.apply(cells.if_wet, faces.of_cells(budgets.if_two, value), faces.weights())
    transport = columns.unless_lost(
        transport, open_water, f"faces in open water have no {faces.flow.name}"
    )
    region = faces.of_cells(cells.times, columns.region)
    if len(keep) == 1 and (once := columns.once((faces.flow.dim, faces.other), folds=False)) != 1.0:
        region = builder.apply(cells.times, region, faces.of_cells(budgets.either, once))
    (sums,) = columns.summed(
        [transport],
        {dim: (on_faces, lower)},
        region=region,
        plane=faces.plane,
        keep=keep,
        spread=how,
        unplaced=f"faces with a flow have no {by.output.name}",
    )
    said = "shared out between its interfaces" if spread else "kept whole"
    attrs: dict[str, Any] = {"comment": f"A face has the mean of its two cells, and is {said}."}
    return sums, by.attrs | attrs | ({"rho0": density} if faces.flow.unit == MASS else {})


def _class_transports(
    planner: Planner,
    quantity: Quantity,
    *,
    what: Any,
    edges: Any,
    transport: Any,
    region: Any,
    p_ref: Any,
    **given: Any,
) -> None:
    columns, by = Columns(planner, region), field(planner, what, p_ref=p_ref)
    edges = checked_edges(planner, by, edges)
    dim = class_axis(planner, quantity, by, edges)
    for output, axis, named in zip(quantity.outputs, "xy", (None, transport), strict=True):
        faces = Faces(columns, axis, named)
        sums, attrs = _in_classes(faces, by, dim, np.sort(edges)[:-1], faces.plane, **given)
        (sums,) = in_order(columns, (sums,), [dim] * bool(edges[0] > edges[-1]))
        planner.add(quantity, output, sums, attrs)


def _overturning(
    planner: Planner,
    quantity: Quantity,
    *,
    what: Any,
    edges: Any,
    transport: Any,
    region: Any,
    p_ref: Any,
    **given: Any,
) -> None:
    columns, by, builder = (
        Columns(planner, region),
        field(planner, what, p_ref=p_ref),
        planner.builder,
    )
    edges, faces = checked_edges(planner, by, edges), Faces(columns, "y", transport)
    dim, lower = new_axis(planner, quantity, by, edges), [-np.inf, *np.sort(edges)]
    sums, attrs = _in_classes(faces, by, dim, lower, faces.plane[:1], **given)
    options = {"dim": dim, "backwards": bool(edges[0] > edges[-1])}
    (psi,) = builder.across(
        across.up_to_edges, [sums], ["overturning"], builder.dims(sums), options
    )
    attrs["comment"] += (
        f" The transport towards rising y of water whose {by.output.name} is less than the edge."
    )
    planner.add(quantity, quantity.outputs[0], psi, attrs)
    if (
        faces.flow.faces not in planner.ds.xindexes
        or planner.ds[faces.flow.faces].dtype.kind != "f"
    ):
        _add_latitude(faces, quantity)


def _add_latitude(faces: Faces, quantity: Quantity) -> None:
    if position := faces.columns.position((faces.flow.dim, faces.other)):
        lat, rows = faces.of_cells(budgets.mean_of_two, position[1]), faces.flow.faces
        options = {"over": tuple(faces.builder.dims(lat) - {rows}), "sign": -1}
        (lat,) = faces.builder.across(across.lowest_across, [lat], ["lat"], {rows}, options)
        faces.planner.add(quantity, _ROW, lat, is_coordinate=True)


_NEEDS = (
    WHAT.but(example="sigma2"),
    EDGES.but(example=[30, 35, 38]),
    REGION,
    _SPREAD,
    _TRANSPORT,
    MODEL_DENSITY,
    FOR_INNER,
)
# fmt: off
RECORDS: tuple[Quantity, ...] = (
    Quantity(
        "class_transports", _NEEDS, (
        Output("u", "m3 s-1", "volume transport along x in the class", "ocean_volume_x_transport"),
        Output("v", "m3 s-1", "volume transport along y in the class", "ocean_volume_y_transport")),
        plan=_class_transports, positional=2, nature=Nature.OF_GRID,
        doc="The transports ``u`` and ``v`` through each column's faces by class, in m³/s.\n\n"
        "Water beyond the edges goes to the end classes, so they add up to the column's transport.",
        example='flow = model.teos.class_transports("sigma2", [30, 35, 36, 38])',
    ),
    Quantity(
        "overturning", _NEEDS, (Output("overturning", "m3 s-1", "overturning streamfunction"),),
        plan=_overturning, positional=2, nature=Nature.OF_GRID,
        doc="The overturning streamfunction along the rows of the grid, in m³/s.\n\n"
        "At each edge it is the transport towards rising y of all water whose field is less than "
        "that edge. The field may be ``\"depth\"``.",
        example='psi = model.teos.overturning("sigma2", [30, 35, 36, 38])',
    ),
)
