"""A plan under construction: the water, the vertical dimension, and the results so far."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword, MissingInputError, TeosError
from xteos.grid.grid import Grid
from xteos.inputs.finder import Absence, Finder
from xteos.inputs.remembered import DERIVED, EOS, FORMAT, FORMAT_VERSION, INPUTS
from xteos.inputs.roles import ROLES
from xteos.inputs.sources import Source
from xteos.kernels.equations import EQUATIONS, Equation, adiabatic
from xteos.plan.request import Request, equation_for
from xteos.plan.water import Water
from xteos.records.parameters import P_REF
from xteos.records.record import ANY_EOS, Nature, Output, Quantity

_STAND_INS = {
    "salinity": {"SP": 35.0},
    "temperature": {"CT": 10.0},
    "vertical": {"p": 0.0},
    "lat": {"lat": 0.0},
    "lon": {"lon": 0.0},
}


@dataclass
class Result:
    quantity: Quantity
    name: str
    value: str
    dtype: str
    attrs: dict[str, Any] = field(default_factory=dict)
    is_coordinate: bool = False


class Planner:
    def __init__(self, ds: xr.Dataset, request: Request) -> None:
        self.ds, self.request = ds, request
        self.finder = Finder(ds, request.inputs, request.qc)
        self.grid = Grid(self.finder, request.dim)
        self.column = self.grid.column
        self.water = Water(self.grid, request.anomaly)
        self.builder = self.water.builder
        if (form := EQUATIONS[request.eos].conservative) and self.water.is_conservative():
            self.request = request = replace(request, eos=form)
        self.eos = adiabatic(request.eos)  # columns compare parcels at different pressures
        self.results: dict[str, Result] = {}
        self.new_coords: dict[Hashable, xr.Variable] = {}
        # New dimensions take their names last, since the data's own may have the same.
        self.final_names: dict[Hashable, Hashable] = {}
        self.dropped: list[Hashable] = []  # dimensions whose coordinates no longer hold
        self.origins: dict[str, str] = {}  # of what is no input of the water's, such as the area
        self.taper: Value | None = None  # each cell's share of its column's area, in integrals

    @cached_property
    def levels(self) -> Hashable | None:
        """The vertical dimension, if there is one."""
        try:
            return self.dim
        except TeosError:
            if self.request.dim is not None or self.grid.dimensions.levels_among(
                self.finder.data_dims
            ):
                raise
            return None

    @cached_property
    def dim(self) -> Hashable:
        return self.builder.use_vertical(self.column.dim)

    def sources(self, values: Iterable[Value]) -> list[Source]:
        _, steps = self.builder.ancestry(values)
        read = self.water.reader.sources
        return [read[name] for step in steps for name in step.outputs if name in read]

    def warnings(self, sources: Iterable[Source]) -> list[str]:
        return list(
            dict.fromkeys(
                [*(w for source in sources for w in source.warnings), *self.water.warnings]
            )
        )

    def add(
        self,
        quantity: Quantity,
        output: Output,
        value: Value,
        attrs: Mapping[str, Any] | None = None,
        is_coordinate: bool = False,
    ) -> None:
        if not isinstance(value, str):
            raise TeosError(
                f"{quantity.name} is 0 everywhere with ",
                Keyword("anomaly", False),
                ". Call it without that.",
            )
        if output.name in self.results and self.results[output.name].value != value:
            earlier = self.results[output.name].quantity
            if Nature.REPEATS_OTHERS in quantity.nature or Nature.REPEATS_OTHERS in earlier.nature:
                return  # the same numbers, from a kernel that gives all three
            raise TeosError(
                f"{quantity.name} and {earlier.name} both make a variable {output.name!r}. "
                "Compute them in separate calls."
            )
        if (
            not self.request.anomaly
            and output.standard_name == "sea_water_absolute_salinity"
            and self.water.source("SA").role.name != "SA"
        ):
            output = output._replace(
                long_name="Reference Salinity, standing in for Absolute Salinity",
                standard_name="sea_water_reference_salinity",
            )
        described = {**output.attributes(), **(attrs or {}), **self.provenance(quantity, value)}
        if output.standard_name in ("depth", "height_above_mean_sea_level"):
            described["positive"] = "down" if output.standard_name == "depth" else "up"
        dtype = quantity.dtype or self.request.dtype
        self.results[output.name] = Result(
            quantity, output.name, value, dtype, described, is_coordinate
        )

    def provenance(self, quantity: Quantity, *values: Value) -> dict[str, Any]:
        inputs = [f"{source.role.name}: {source.origin}" for source in self.sources(values)]
        inputs += [f"{role}: {origin}" for role, origin in self.origins.items() if values]
        if not self.request.anomaly:
            inputs.append("anomaly: False")
        return {
            FORMAT: FORMAT_VERSION,
            DERIVED: quantity.name,
            EOS: EQUATIONS[self.request.eos].name if quantity.eos == ANY_EOS else quantity.eos,
            INPUTS: "; ".join(dict.fromkeys(inputs)),
        }

    def reference_attributes(self, p_ref: Any) -> dict[str, Any]:
        """With CF's scalar coordinate instead, sigma0 and sigma2 could not share a dataset."""
        if isinstance(p_ref, str) and p_ref == "bottom":
            return {"reference_pressure": "bottom"}
        if not isinstance(p_ref, Real):
            source = self.water.reader.sources[self.water.argument(P_REF, p_ref)]
            values = source.stored.values
            if values.ndim or values.chunks is not None:
                return {"reference_pressure": source.origin}
            p_ref = float(values) * source.conversion.scale
        return {"reference_pressure": float(p_ref), "reference_pressure_units": "dbar"}


def _in_terms_of(equation: Equation, output: Output) -> Output:
    """A derivative is by the equation's own variables."""
    units, text = output.units, output.long_name
    for ours, theirs in (("SA", equation.salinity), ("CT", equation.temperature)):
        text = text.replace(ROLES[ours].description, ROLES[theirs].description)
        text = " ".join(theirs if word == ours else word for word in text.split())
    if equation.salinity == "SP" and ("kg g-1" in units or "g kg-1" in units):
        units = " ".join(units.replace("kg g-1", "").replace("g kg-1", "").split()) or "1"
        text += ", with respect to Practical Salinity" * ("SP" not in text.split())
    return output._replace(units=units, long_name=text)


def _pointwise(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    eos = equation_for(quantity, planner.request.eos)
    inputs = planner.water.inputs_of(quantity, keywords, eos)
    values = planner.builder.quantity(quantity, inputs, eos)
    p_ref = keywords.get("p_ref", quantity.options.get("p_ref"))
    attrs = {} if p_ref is None else planner.reference_attributes(p_ref)
    for output, value in zip(quantity.outputs, values, strict=True):
        if output.units == "degree_C" and attrs.get("reference_pressure", 0) != 0:
            # Under the usual names it would be read as potential temperature at the surface.
            output = output._replace(
                standard_name="", long_name=f"{output.long_name} at the reference pressure"
            )
        planner.add(quantity, _in_terms_of(EQUATIONS[eos], output), value, attrs)


def add_quantity(planner: Planner, quantity: Quantity, keywords: Mapping[str, Any]) -> None:
    (quantity.plan or _pointwise)(planner, quantity, **keywords)


def plan(ds: xr.Dataset, request: Request) -> Planner:
    planner = Planner(ds, request)
    try:
        return _filled(planner)
    except MissingInputError as error:
        if error._absence is None:
            raise
        raise error._absence.error(planner.finder, *_more_absent(ds, request, error)) from None


def _filled(planner: Planner) -> Planner:
    for quantity, keywords in planner.request.quantities.items():
        planner = quantity.prepare(planner) if quantity.prepare else planner
        add_quantity(planner, quantity, keywords)
    return planner


def _more_absent(ds: xr.Dataset, request: Request, error: TeosError) -> Iterator[Absence]:
    """What else would be missing, if a stand-in took the place of each input that is."""
    inputs = dict(request.inputs)
    for count in range(len(_STAND_INS) + 1):
        if (absence := getattr(error, "_absence", None)) is None:
            return
        if count:
            yield absence
        inputs |= _STAND_INS[absence.group]
        try:
            with warnings.catch_warnings(action="ignore"):
                _filled(Planner(ds, replace(request, inputs=inputs)))
            return
        except TeosError as further:
            error = further
