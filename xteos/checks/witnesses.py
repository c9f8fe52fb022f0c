"""What a dataset holds twice. Each witness compares two results of the ordinary plan."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.checks.readings import RIVAL, Reading, is_named, other_kinds, other_units, tried
from xteos.checks.sample import Sample
from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError
from xteos.grid import layers
from xteos.grid.grid import Grid
from xteos.grid.terms import field
from xteos.inputs import sources, units
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate
from xteos.inputs.finder import Finder
from xteos.inputs.labels import is_statistic
from xteos.inputs.ranking import WATER
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import ROLES
from xteos.inputs.sources import Source, fields_of
from xteos.inputs.variables import units_of
from xteos.records.parameters import density

_EQUATIONS = "eos80 jmd95 wright wright_full mdjwf jackett06 roms nemo_eos80 bsq"
# Seas where the atlas is 0, as on land: from the Black Sea to the Gulf, the Baltic, the far south.
_NOT_IN_THE_ATLAS = ((26, 60, 10, 48), (8, 32, 52, 67), (0, 360, -90, -65))
_IN_PRESSURE = ("jmd95", "wright", "wright_full", "mdjwf")
_DBAR_A_METRE = (1.0, 1035 * 9.8e-4)  # what Boussinesq models give their equations


class Excuse(NamedTuple):
    """A way for the two to differ although every input is read rightly."""

    words: str = ""
    keywords: dict[str, Any] = {}  # noqa: RUF012


class Witness(NamedTuple):
    variables: tuple[Hashable, ...]
    subject: str
    unit: str
    differences: Callable[..., Array]  # of a sample, with an excuse's keywords
    readings: Sequence[Reading]
    tolerance: float  # within this they agree
    gross: float = math.inf  # beyond this they contradict each other, whatever the cause
    share: float = 0.5  # of the differences that their size covers
    excuses: Sequence[Excuse] = (Excuse(),)
    last_excuses: Sequence[Excuse] = ()  # for when no other reading fits
    is_always_told: bool = False


class Case:
    """A sample, and its inputs as far as they can be found."""

    def __init__(self, sample: Sample) -> None:
        self.sample, self.finder = sample, Finder(sample.ds, sample.keywords)
        self.grid = Grid(self.finder, sample.keywords.get("dim"))
        self.salinity, self.temperature = (self.found(self.finder.source, g) for g in WATER)
        self.vertical = self.found(self.grid.column.samples)

    @staticmethod
    def found(find: Callable[..., Source | None], *arguments: Any) -> Source | None:
        with suppress(TeosError):
            return find(*arguments)
        return None

    def described(self, candidate: Candidate) -> Source | None:
        ds, dims = self.finder.ds, self.finder.data_dims
        return self.found(sources.described, ds, candidate, candidate.role, dims, False)

    @cached_property
    def vertical_readings(self) -> list[Reading]:
        """Other units for what places the samples, and other rules."""
        depths, vertical = self.grid.column.depths, self.vertical
        stored = [one for one in map(self.described, depths.candidates) if one]
        used = {one.name for one in fields_of(vertical)}
        readings = [
            reading
            for one in (*stored, *layers.thicknesses(self.grid.dimensions))
            if one.stored.name in used
            for reading in other_units(one)
        ]
        for one in (one for one in stored if one.stored.name not in used):
            readings.append(
                Reading(f"the samples lie at {one.label}", {one.role.name: one.stored.name})
            )
        return readings

    @cached_property
    def all_readings(self) -> list[Reading]:
        kinds = [list(other_kinds(one)) for one in (self.salinity, self.temperature)]
        both = (
            Reading(f"{a.cause} and {b.cause}", {**a.keywords, **b.keywords}, is_unlikely=True)
            for a, b in product(*kinds)
        )
        return [
            *kinds[0],
            *kinds[1],
            *other_units(self.salinity),
            *self.vertical_readings,
            *both,
            *self.flips,
        ]

    @cached_property
    def flips(self) -> list[Reading]:
        dim, ds = self.sample.dim, self.sample.ds
        if dim is None or not (is_named(self.salinity) and is_named(self.temperature)):
            return []
        water = [one for source in (self.salinity, self.temperature) for one in fields_of(source)]
        place = list(fields_of(self.vertical))
        bounds = [
            ds.variables[one.name].attrs.get("bounds") for one in place if one.name in ds.variables
        ]
        found = []
        for fields, more in ((water, []), (place, bounds)):
            names = [n for one in fields for n in (one.name, *(f.name for f in one.flags))] + more
            names = [n for n in dict.fromkeys(names) if n in ds.variables and dim in ds[n].dims]
            cause = f"{' and '.join(map(repr, names[:2]))} run along {dim!r} the other way"
            found += [Reading(cause, flipped=(names, dim))] if names else []
        return found

    @property
    def water_names(self) -> tuple[Hashable, ...]:
        return tuple(one.stored.name for one in (self.salinity, self.temperature) if one)


def _apart(one: xr.Variable, other: xr.Variable) -> Array:
    if not ({*one.dims} <= {*other.dims} or {*other.dims} <= {*one.dims}):
        return np.empty(0)
    return np.asarray((one - other).values, float).ravel()


def _percent(one: xr.Variable, other: xr.Variable) -> Array:
    """Of the larger of two depths or pressures, and 5 more for those near the surface."""
    apart = _apart(one, other)
    return 200 * apart / (_apart(one, -other) + abs(apart) + 10)


def own_density(case: Case) -> Iterator[Witness]:
    finder, seen = case.finder, set()
    for sign in words.DENSITIES:
        for name in finder.showing(sign):
            variable = finder.ds.variables[name]
            if (
                name in seen
                or DERIVED in variable.attrs
                or finder.dims_of(variable) != finder.data_dims
            ):
                continue
            labels = finder.labels[name]._replace(long_name="")
            if variable.dims == (name,) or is_statistic(variable, labels):
                continue
            seen.add(name)
            scale, role = 1.0, density("rho", "density")
            if units.measures(units_of(variable), role):
                scale = units.conversion(units_of(variable), role).scale
            own = field(finder, name).values.astype(float) * scale
            own = own.where((own != 0) & (abs(own) < 1200))
            if own.count():
                yield _of_density(case, name, own, sign.role)


def _of_density(case: Case, name: Hashable, own: xr.Variable, kind: str) -> Witness:
    own = own - 1000 if own.median() > 900 else own

    def differences(sample: Sample, kind: str = kind, factor: float = 0, **keywords: Any) -> Array:
        if factor:
            p = xr.DataArray(factor * tried(sample, "depth"), attrs={"units": "dbar"})
            keywords |= {"p": p}
        if kind == "sigma_t":
            keywords |= {"p": 0.0, "t": xr.DataArray(tried(sample, "t"), name="in situ")}
        ours = tried(sample, kind if kind[-1].isdigit() else "rho", **keywords)
        found = _apart(ours - (0 if kind[-1].isdigit() else 1000), own)
        is_anomaly = kind.endswith("anomaly") and np.isfinite(found).any()
        return found - np.nanmedian(found) if is_anomaly else found

    usual = [one.eos for one in case.finder.known.producers]
    names = sorted(_EQUATIONS.split(), key=lambda eos: eos not in usual)
    equations = [Excuse(f"with {Keyword('eos', e)}", {"eos": e}) for e in names]
    excuses = [Excuse(), *equations, Excuse("with anomaly=False", {"anomaly": False})]
    is_measured = bool(
        case.vertical and case.vertical.role.name == "p" and not case.vertical.formula
    )
    if kind.startswith("rho") and not is_measured:
        excuses += [
            Excuse(f"{one.words} and {factor:.4g} dbar a metre", one.keywords | {"factor": factor})
            for one, factor in product(
                [e for e in equations if e.keywords["eos"] in _IN_PRESSURE], _DBAR_A_METRE
            )
        ]
    kinds = [
        k for k in ("rho", "sigma0", "sigma_t", "sigma1", "sigma2", "rho_anomaly") if k != kind
    ]
    last = [
        Excuse(f"if it is {k} {one.words}".strip(), one.keywords | {"kind": k})
        for k, one in product(kinds, excuses[:3])
    ]
    return Witness(
        (name, *case.water_names), f"The file's own density {name!r} and xteos's", "kg/m³",
        differences, case.all_readings, tolerance=0.006, gross=1 if is_measured else math.inf,
        share=0.9, excuses=excuses, last_excuses=last, is_always_told=True,
    )  # fmt: skip


def pressure_and_depth(case: Case) -> Iterator[Witness]:
    found = [one for one in map(case.described, case.grid.column.depths.candidates) if one]
    pressures = [one for one in found if one.role.name == "p"]
    if case.vertical and is_named(case.vertical) and case.vertical.role.name == "p":
        pressures = [one for one in pressures if one.stored.name == case.vertical.stored.name]
    for p, depth in product(pressures[:1], [one for one in found if one.role.name != "p"][:2]):

        def differences(sample: Sample, p: Source = p, depth: Source = depth) -> Array:
            one, other = (
                tried(sample, "p", lat=45.0, **{s.role.name: s.stored.name}) for s in (p, depth)
            )
            return _percent(one, other)

        is_nominal = depth.dims != p.dims  # as a mooring's is, which currents pull down
        yield Witness(
            (p.stored.name, depth.stored.name),
            f"The pressure {p.label} and the depth {depth.label}",
            "%", differences, [*other_units(p), *other_units(depth)],
            tolerance=45 if is_nominal else 10,
            gross=math.inf if is_nominal else 30, share=0.75,
        )  # fmt: skip


def limits(case: Case) -> Iterator[Witness]:
    """No water lies in the air, or deeper than any trench."""
    if not (vertical := case.vertical) or not is_named(vertical) or vertical.formula is not None:
        return
    is_stated = abs(vertical.stored.values.compute()) < 1e9

    def differences(sample: Sample) -> Array:
        is_lost = tried(sample._replace(keywords=sample.keywords | {"qc": False}), "p").isnull()
        return np.array([100 * float(is_lost.where(is_stated).mean())] if is_stated.any() else [])

    # Any unit that is too small would fit, so the sign goes first, and then the usual mistakes.
    readings = sorted(other_units(vertical), key=lambda one: "positive" not in one.cause)
    subject = f"{vertical.label} and the depths that water can have"
    yield Witness((vertical.stored.name,), subject, "%", differences, readings, 40)


def conductivity(case: Case) -> Iterator[Witness]:
    measured = [c for c in case.finder.found["salinity"] if c.label == "C"]
    stated = [
        c for c in case.finder.on_data(case.finder.own_candidates("salinity")) if c.label != "C"
    ]
    if case.salinity is None or not stated:
        return
    instead = {stated[0].role.name: stated[0].name} if case.salinity.role.name == "C" else {}
    for source in filter(None, map(case.described, case.finder.on_data(measured)[:1])):
        name = source.stored.name
        if not units_of(source.candidate.variable) and not instead:
            continue  # it claims nothing, and is not used

        def differences(sample: Sample, name: str = name) -> Array:
            return _apart(tried(sample, "SP", **instead), tried(sample, "SP", C=name))

        yield Witness(
            (name, *case.water_names), f"The salinity and that from the conductivity {name!r}", "",
            differences, [*other_units(source), *case.all_readings], 0.02, gross=3, share=0.75,
        )  # fmt: skip


def two_kinds(case: Case) -> Iterator[Witness]:
    for group, own, tolerance in zip(
        WATER, (case.salinity, case.temperature), (0.03, 0.01), strict=True
    ):
        if not own or not is_named(own) or own.role.name == "C":
            continue
        used = {one.name for one in fields_of(own)}
        rivals = [
            c
            for c in case.finder.own_candidates(group)
            if c.name not in used and c.dims == own.dims
        ]
        rivals = [c._replace(label=c.rival_label or c.label) for c in rivals]
        for other in (c for c in rivals[:3] if c.label in ROLES and c.label != "C"):
            mine = {own.role.name: own.adjusted.name if own.adjusted else own.stored.name}
            theirs = [
                Reading(
                    reading.cause, mine | {RIVAL: next(iter(reading.keywords))}, is_unlikely=True
                )
                for reading in other_kinds(case.described(other))
            ]

            def differences(sample: Sample, other: Candidate = other) -> Array:
                kind = (keywords := dict(sample.keywords)).pop(RIVAL, other.label)
                sample = sample._replace(keywords=keywords)
                return _apart(tried(sample, kind), tried(sample, kind, **{kind: other.name}))

            yield Witness(
                (own.stored.name, other.name),
                f"{own.label} and {other.name!r}, as one kind of {group},",
                "K" if group == "temperature" else "g/kg", differences,
                [*other_kinds(own), *theirs, *case.vertical_readings], tolerance, share=0.9,
            )  # fmt: skip


def cells(case: Case) -> Iterator[Witness]:
    dim, stated = case.sample.dim, layers.thicknesses(case.grid.dimensions)
    if dim is None or not case.sample.has_all_levels:
        return
    nominal = case.found(case.grid.column.depths.nominal, "depth")
    readings = [reading for one in (nominal, *stated[:1]) for reading in other_units(one)]

    def failures(sample: Sample) -> Array:
        column = Case(sample).grid.column
        with suppress(TeosError):
            _ = column.cells
        return np.array([100.0 * any("is set aside" in w for w in column.finder.warnings)])

    without = Reading(
        "they are stale, as after interp or arithmetic", {"thickness": False}, is_unlikely=True
    )
    names = tuple(one.stored.name for one in (nominal, *stated[:1]) if one)
    yield Witness(
        names, "The levels and the cells stated for them", "%", failures, [*readings, without], 1, 1
    )

    column, floors = case.grid.column, case.finder.showing(words.FLOOR)
    if not (column.floor and floors and nominal and case.temperature):
        return
    floor = abs(field(case.finder, floors[0]).values.astype(float))
    with suppress(TeosError):
        floor = (
            floor
            * sources.conversion_of(case.finder.ds.variables[floors[0]], ROLES["depth"], "").scale
        )
    is_wet = tried(case.sample, case.temperature.role.name).notnull()
    if dim not in is_wet.dims or dim in floor.dims:
        return
    # A column that fills all the levels may have lost deeper ones, or keep values in the rock.
    floor = floor.where(is_wet.any(dim) & ~is_wet.all(dim))

    def differences(sample: Sample) -> Array:
        depth = tried(sample, "depth", **{nominal.role.name: nominal.stored.name}).set_dims(
            is_wet.sizes
        )
        deepest = depth.where(is_wet).fillna(-1).max(dim)
        deepest = deepest.where(deepest >= 0)
        return _percent(deepest, floor)

    yield Witness(
        (nominal.stored.name, floors[0]), f"The deepest water and the sea floor {floors[0]!r}", "%",
        differences, [*other_units(nominal), *case.flips], 50,
    )  # fmt: skip


def masks(case: Case) -> Iterator[Witness]:
    stored = [case.finder.as_stored(group) for group in WATER]
    masked = [m for m in case.grid.masks if m.name in case.sample.ds.variables]
    if not masked or not all(stored):
        return
    S, T = (one.stored.values for one in stored if one)
    is_water = (abs(S) < 1e3) & (abs(T) < 1e3) & ((S != 0) | (T != 0))
    pairs, counts = np.unique((S + 1j * T).values[is_water.values], return_counts=True)
    if pairs.size > 20 and counts.max() > 20 * np.median(counts) and case.sample.dim in S.dims:
        # Packing or filling can leave land as one plausible water, from top to bottom.
        is_water &= ~(pairs[counts.argmax()] == S + 1j * T).all(case.sample.dim)
    for mask in masked:
        is_set = field(case.finder, mask.name).values > 1e-3
        has_water = is_water.any([dim for dim in is_water.dims if dim not in is_set.dims])

        def differences(
            sample: Sample,
            is_open: xr.Variable = is_set == mask.marks_water,
            has_water: xr.Variable = has_water,
        ) -> Array:
            is_turned = sample.keywords.get("mask") is not case.sample.keywords.get("mask")
            is_open = ~is_open if is_turned else is_open
            hidden = float((has_water & ~is_open).sum()) / max(float(has_water.sum()), 1)
            bare = (
                float((is_open & ~has_water).sum()) / max(float(is_open.sum()), 1)
                if is_open.any()
                else 1.0
            )
            return np.array([100 * min(hidden, bare)])

        reading = Reading(f"{mask.name!r} marks the land and not the water", inverted=mask.name)
        if not mask.marks_water:
            reading = Reading(f"{mask.name!r} marks the water", {"mask": mask.name})
        yield Witness(
            (mask.name, *case.water_names),
            f"The mask {mask.name!r} and the data",
            "%",
            differences,
            [reading],
            50,
            90,
        )


def stratification(case: Case) -> Iterator[Witness]:
    if (dim := case.sample.dim) is None:
        return

    def differences(sample: Sample) -> Array:
        """How much denser the columns' upper halves are than their lower, at the middle."""
        p = tried(sample, "p") + 0 * tried(sample, "sigma0", anomaly=False)
        if dim not in p.dims:
            return np.empty(0)
        middle = p.mean([dim])
        sigma = tried(sample, "pot_rho", p_ref=xr.DataArray(middle), anomaly=False)
        excess, warmth = (
            one.where(p < middle).mean([dim]) - one.where(p > middle).mean([dim])
            for one in (sigma, tried(sample, "pt", anomaly=False) + 0 * p)
        )
        # Where warmth and salt nearly cancel, a model's own equation may find the water stable.
        excess = excess.where((warmth < 0.05) | (excess > 0.3) | ~(excess > 0), 0)
        return np.maximum(excess.mean().values.ravel(), 0)

    subject = "The upper water and the lower, which is the lighter,"
    yield Witness(case.water_names, subject, "kg/m³", differences, case.flips, 0.015, 0.5)


def position(case: Case) -> Iterator[Witness]:
    lat, lon = (case.found(case.finder.source, group) for group in ("lat", "lon"))
    if not (lat and lon and is_named(lat) and is_named(lon) and case.salinity):
        return
    if lat.candidate.dims != lon.candidate.dims:
        return
    S = tried(case.sample, case.salinity.role.name)
    north, east = (one.stored.values * one.conversion.scale for one in (lat, lon))
    is_asked = (S > 30) & (abs(north + east) < 1e3)
    for west_end, east_end, south_end, north_end in _NOT_IN_THE_ATLAS:
        is_within = (east % 360 >= west_end) & (east % 360 <= east_end)
        is_asked = is_asked & ~(is_within & (north >= south_end) & (north <= north_end))

    def differences(sample: Sample) -> Array:
        is_inland = ~(abs(tried(sample, "SAAR", p=0.0)) > 0)
        return np.array([100 * float(is_inland.where(is_asked).mean())] if is_asked.any() else [])

    names = lat.stored.name, lon.stored.name
    readings = [Reading("latitude and longitude are swapped", swapped=names)]
    subject = "The positions and the salinity atlas's sea"
    yield Witness(names, subject, "%", differences, readings, 90)


# The second kind try many readings, and so get only a few columns that hold water.
OF_THE_WHOLE = (masks, stratification, cells, position)
OF_THE_WATER = (pressure_and_depth, conductivity, two_kinds, own_density, limits)
