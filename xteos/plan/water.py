"""Any form of the water's state, converted from whichever form the dataset has."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import Any

from xteos.engine.program import Value
from xteos.errors import Keyword, MissingInputError, TeosError, advice, phrase
from xteos.grid.grid import Grid
from xteos.grid.terms import downward
from xteos.inputs.candidates import Strength
from xteos.inputs.ranking import WATER
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import GROUP_OF, ROLES, Role
from xteos.inputs.sources import Source
from xteos.kernels import cells, height, salinity, temperature
from xteos.kernels.constants import MEAN_GRAVITY, SSO
from xteos.kernels.equations import EQUATIONS
from xteos.plan.builder import Builder
from xteos.plan.reading import Reader
from xteos.records.describe import PLACE_TERMS
from xteos.records.parameters import CT_REF, SA_REF, Parameter
from xteos.records.record import Nature, Quantity
from xteos.records.state import CONVERSIONS, ROUTES

_MASS_FRACTIONS = ("SA", "SR", "Sstar")  # all one, without the anomaly


class Water:
    def __init__(self, grid: Grid, anomaly: bool) -> None:
        self.grid, self.finder, self.anomaly = grid, grid.finder, anomaly
        self.builder = Builder()
        self.reader = Reader(self.builder, grid)
        self.warnings = self.finder.warnings
        self._own: dict[str, Source] = {}  # by group: what stands in for the dataset's water
        self._known: dict[str, Value] = {}
        self._arguments: dict[tuple[Role, int], tuple[str, Any]] = {}

    def get(self, name: str) -> Value:
        if name not in self._known:
            self._known[name] = self._derive(name)
        return self._known[name]

    def known(self, *names: str) -> list[Value]:
        """Those of these forms that the plan has so far."""
        return [self._known[name] for name in names if name in self._known]

    @property
    def forms(self) -> dict[Value, str]:
        """The name of each form that the plan has, by its value."""
        return {value: name for name, value in reversed(self._known.items())}

    def provide(self, name: str, value: Value) -> None:
        """Supply a form that the dataset lacks."""
        self._known[name] = value

    def source(self, name: str) -> Source:
        if (group := GROUP_OF[name]) in self._own:
            return self._own[group]
        if name in ("z", "depth"):
            has_z = any(candidate.role.name == "z" for candidate in self.finder.fitting(group))
            name = "z" if has_z else "depth"
        return (
            self.grid.column.samples(name)
            if group == "vertical"
            else self.finder.source(group, name)
        )

    def of_equation(self, name: str, eos: str) -> Value:
        """What an equation of state takes in the place of SA, CT or p."""
        equation = EQUATIONS[eos]
        if name == "p" and equation.takes_depth and self.grid.column.places_samples:
            return self.depth_for(eos)
        if name == "CT" and EQUATIONS[equation.name].adiabatic:
            # Its two forms must agree exactly, and it knows no salinity anomaly.
            stored = self.source(equation.temperature).role.name
            if {stored, equation.temperature} == {"t", "pt"}:
                kernel = temperature.pt_from_t if stored == "t" else temperature.t_from_pt
                state = map(self.get, ("SR", stored, "p"))
                return self.builder.apply(kernel, *state, to=equation.temperature)
        return self.get({"SA": equation.salinity, "CT": equation.temperature}.get(name, name))

    def depth_for(self, eos: str) -> Value:
        """What an equation that was fitted in depth takes."""
        equation, source = EQUATIONS[eos], self.source("depth")
        if equation.takes_pressure_too and source.role.name == "p":
            return self.get("p")
        surface = self.grid.column.surface if equation.from_datum and source.formula else None
        if surface is None:
            return self.get("depth")
        return self.builder.apply(cells.minus, self.get("depth"), self.reader.term(surface))

    def is_conservative(self) -> bool:
        """Whether the data's own temperature is Conservative."""
        return any(
            c.label == "CT"
            and (c.strength <= Strength.REMEMBERED or DERIVED not in c.variable.attrs)
            for c in self.finder.fitting("temperature")
        )

    def reference(self, SA_ref: Any, CT_ref: Any, eos: str) -> list[Value]:
        """Reference water, in the variables that an equation of state takes."""
        equation, builder = EQUATIONS[eos], self.builder
        S: Value = self.argument(SA_REF, SA_ref)
        T: Value = self.argument(CT_REF, CT_ref)
        other = self._labelled(S, T)
        if equation.salinity == "SA":
            return [other.get("SA"), other.get("CT")]
        if isinstance(SA_ref, float) and isinstance(CT_ref, float) and (SA_ref, CT_ref) == (SSO, 0):
            return [builder.apply(salinity.SP_from_SR, S, to="SP_ref"), T]
        T = other.get(equation.temperature)
        if other.source("SP").role.name != "SA":
            return [other.get("SP"), T]
        anomaly = map(self.get, ("SAAR", "baltic")) if builder.dims(S) else (0.0, 0.0)
        return [builder.apply(salinity.SP_from_SA, S, *anomaly, to="SP_ref"), T]

    def _labelled(self, *values: Value) -> "Water":
        """The water that these arguments make, each of the kind that its labels say."""
        other = copy(self)
        other._own = {}
        other._known = {k: v for k, v in self._known.items() if GROUP_OF.get(k) not in WATER}
        for value, group, usual in zip(values, WATER, ("SA", "CT"), strict=True):
            source = self.reader.sources[str(value)]
            kind = self.finder.kind_of(source.candidate, group) or usual
            other._own[group], other._known[kind] = replace(source, role=ROLES[kind]), value
        return other

    def gravity(self) -> Value:
        """At the surface: local where the latitude is known."""
        return self.get("g0") if self.finder.has("lat") else MEAN_GRAVITY

    def pressure_at(self, level: Source) -> Value:
        """The pressure at other levels than the samples'."""
        value = self.reader.term(downward(level))
        if level.role.name == "p":
            return self.builder.apply(cells.plus, value, 0.0, to="p")
        z = self.builder.apply(height.negative, value, to="z")
        return self.builder.apply(height.p_from_z, z, self.get("g0"), to="p")

    def argument(self, parameter: Parameter, given: Any) -> str:
        if (key := (parameter.role, id(given))) not in self._arguments:
            value = self.reader.read(self.finder.argument(parameter.role, given))
            self._arguments[key] = (value, given)  # `given` is held, so that its id stays its own
        return self._arguments[key][0]

    def number(self, parameter: Parameter, given: Any) -> float:
        """An argument that must be a single, valid number."""
        source = self.finder.argument(parameter.role, given)
        values, (low, high) = source.stored.values, source.role.limits
        if values.ndim == 0 and values.chunks is None:
            number = float(values) * source.conversion.scale + source.conversion.offset
            if low <= number <= high:
                return number
        span = "positive number" if low < 1 else f"number from {low:g} to {high:g}"
        raise TeosError(Keyword(parameter.name), f" must be a single {span}, not {given!r}.")

    def inputs_of(
        self, quantity: Quantity, keywords: Mapping[str, Any], eos: str = "exact"
    ) -> list[Value]:
        inputs = []
        for name, meaning in quantity.of_the_lab.items():
            if (source := self.source(name)).candidate.label != name or source.candidate.strength:
                said = f"{quantity.name} needs {meaning}, and takes it from {source.label}"
                self.warnings.append(
                    phrase(said, ", which is the sea's. Pass ", Keyword(name), ".")
                )
        for need in quantity.needs:
            if isinstance(need, str):
                is_limit = need == "p" and Nature.INTEGRATES in quantity.nature
                inputs.append(self.get(need) if is_limit else self.of_equation(need, eos))
            elif keywords[need.name] is None and need.stand_in:
                inputs.append(self.get(need.stand_in))
            elif isinstance(need.kind, Role):
                inputs.append(self.argument(need, keywords[need.name]))
        if quantity.needs[-2:] == (SA_REF, CT_REF):
            inputs[-2:] = self.reference(keywords[SA_REF.name], keywords[CT_REF.name], eos)
        return inputs

    def _derive(self, name: str) -> Value:
        if name in PLACE_TERMS:
            return self.builder.of_place(name, self.get) if self.anomaly or name == "g0" else 0.0
        source = self.source(name)
        stored = source.role.name
        if stored == name or (not self.anomaly and {stored, name} <= {*_MASS_FRACTIONS}):
            read = self.reader.read(source)
            return self._beside_depth(read, source) if name == "p" else read
        if not self.anomaly and "Sstar" in (stored, name) and name != "C":
            conversion = CONVERSIONS["SP_from_SR" if name == "SP" else "SR_from_SP"]
        else:
            conversion = CONVERSIONS[ROUTES[name].get(stored) or ROUTES[name][""]]
        if conversion.name == "SP_from_C" and self.source("t").role.name != "t":
            raise MissingInputError(
                f"Salinity from the conductivity {source.label} needs in situ temperature. Name "
                "it with ",
                Keyword("t"),
                ".",
            )
        inputs = [self.get(n) if isinstance(n, str) else n.default for n in conversion.needs]
        (value,) = self.builder.quantity(conversion, inputs, conversion.eos)
        if GROUP_OF[name] != "vertical" and (
            "p" in conversion.inputs or ("SAAR" in conversion.inputs and self.anomaly)
        ):
            self._doubt_single_pressure()
        if conversion.name == "SP_from_C":
            return self.reader.screened(
                str(value), ROLES["SP"], f"The salinity from {source.label}", ""
            )
        return value

    def _beside_depth(self, p: str, source: Source) -> str:
        """A measured pressure, checked against the samples' depth and completed from it."""
        if (depth := self.grid.column.depths.beside(source)) is None:
            return p
        reader = self.reader
        gravity: Value = MEAN_GRAVITY
        with suppress(TeosError):
            gravity = self.get("g0") if self.source("lat").dims <= source.dims else gravity
        z = self.builder.apply(height.negative, reader.term(downward(depth)))
        from_depth = self.builder.apply(height.p_from_z, z, gravity)
        doubt = phrase(
            f"The pressure {source.label} and the depth {depth.label} disagree grossly, and the "
            "pressure is used. ",
            advice("ds.teos.check()", "`xteos check`"),
            " says which is the likelier to be mislabelled.",
        )
        is_nominal = float(depth.dims != source.dims)
        p = reader.doubting(cells.checked_pressure, [p, from_depth, is_nominal], doubt)
        salinity = self.finder.as_stored("salinity")
        water = reader.wet(salinity) if salinity and salinity.dims <= source.dims else 0.0
        stored = reader.term(replace(source.stored, flags=[]))
        note = f"Some samples have no {source.label}, and take their pressure from {depth.label}."
        return reader.doubting(cells.or_from_depth, [p, stored, from_depth, water], note)

    def _doubt_single_pressure(self) -> None:
        given = self.finder.given.get("vertical")
        if given is None or given.name is not None:
            return
        depths = self.grid.column.depths
        if own := [*(c.name for c in depths.candidates if c.dims), *depths.parametric]:
            doubt = phrase(
                Keyword(given.label),
                f" puts every sample at that one level, in place of {own[0]!r}, and the conversion "
                "to SA and CT depends on it. For potential density use ",
                advice(
                    "pot_rho(p_ref=...) or sigma0() to sigma4().",
                    "pot_rho with --p-ref, or sigma0 to sigma4.",
                ),
            )
            self.warnings.append(doubt)
