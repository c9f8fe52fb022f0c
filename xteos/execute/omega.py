"""The ω-surface of Klocker et al. (2009), by the method of Stanley et al. (2021).

Each pass finds the change in locally referenced specific volume that would minimise the
area-weighted square of the neutrality error. That is a Poisson problem. It then moves the surface
by that much in each column.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from xteos.engine import runner
from xteos.engine.layout import Array
from xteos.engine.program import Program, Step, name_of
from xteos.errors import warn
from xteos.grid.links import Links
from xteos.kernels import properties

_WETTING_PASSES = 4  # later ones only dry, or columns at the edge could come and go for ever
_MOST_PASSES = 40
_CONVERGED = 1e-13  # m³/kg, rms: 1e-7 kg/m³
_SECANT_STEPS = 3


class Surface:
    """Columns are (column, level), sorted by pressure and padded below with NaN."""

    def __init__(self, S: Array, T: Array, P: Array, links: Links, pin: int, eos: str) -> None:
        self.columns, self.links, self.pin, self.eos = (S, T, P), links, pin, eos
        self.is_ocean = np.isfinite(P[:, 1])
        self.state = np.full((3, len(P)), np.nan)  # S, T and p on the surface

    def _difference(self, *inputs: Array) -> Array:
        """v(S, T, p) − v(S0, T0, p), from S, T, p, S0 and T0."""
        names = tuple("abcde")
        step = Step(name_of(properties.specvol_anom), names, ("v",), (("eos", self.eos),))
        program = Program(names, (step,), (("v", "float64"),))
        return runner.run(program, list(inputs), None, 1).arrays[0]

    def _move(self, where: Array, start: Array, change: Array, is_link: bool = False) -> None:
        """Put the surface, nearest to `start`, where v exceeds that of its water by `change`.

        They are compared at the start's pressure, or for a neutral link halfway from there.
        """
        S0, T0, p0 = start[:, :, None]

        def residual(S: Array, T: Array, p: Array) -> Array:
            return self._difference(S, T, (p + p0) / 2 if is_link else p0, S0, T0) - change[:, None]

        S, T, P = columns = [values[where] for values in self.columns]
        r = residual(S, T, P)
        miss = np.maximum(np.maximum(P[:, :-1] - p0, p0 - P[:, 1:]), 0)
        miss[~(r[:, :-1] * r[:, 1:] <= 0)] = np.inf
        rows, k = np.arange(len(where)), miss.argmin(axis=1)
        upper, lower = (np.array([v[rows, j] for v in columns]) for j in (k, k + 1))
        x0, x1, r0, r1 = np.zeros(len(k)), np.ones(len(k)), r[rows, k], r[rows, k + 1]
        for step in range(_SECANT_STEPS + 1):
            shift = np.divide(r1 * (x1 - x0), r1 - r0, out=np.zeros(len(k)), where=r1 != r0)
            x0, r0, x1 = x1, r1, np.clip(x1 - shift, 0, 1)
            found = upper + x1 * (lower - upper)
            if step < _SECANT_STEPS:
                r1 = residual(*found[:, :, None])[:, 0]
        self.state[:, where] = np.where(np.isfinite(miss[rows, k]), found, np.nan)

    def _wet(self) -> None:
        """Spread by neutral links into the dry columns next to the surface."""
        links = self.links.among(self.is_ocean)
        source, target = np.r_[links.first, links.second], np.r_[links.second, links.first]
        is_new = np.isfinite(self.state[2])
        while is_new.any():
            is_dry = np.isnan(self.state[2])
            source, target = source[is_dry[target]], target[is_dry[target]]
            edge = is_new[source]
            dry, first = np.unique(target[edge], return_index=True)
            if dry.size:
                self._move(dry, self.state[:, source[edge][first]], np.zeros(dry.size), True)
            is_new = is_dry & np.isfinite(self.state[2])

    def _connected(self) -> Array:
        from scipy.sparse import coo_array, csgraph

        links, size = self.links.among(np.isfinite(self.state[2])), len(self.is_ocean)
        graph = coo_array((links.length, (links.first, links.second)), (size, size))
        parts = csgraph.connected_components(graph, directed=False)[1]
        self.state[:, parts != parts[self.pin]] = np.nan
        return np.asarray(parts == parts[self.pin])

    def _jumps(self, links: Links) -> Array:
        """ε times distance: the change in specific volume along each link, at its mean pressure."""
        (S0, T0, p0), (S1, T1, p1) = self.state[:, links.first], self.state[:, links.second]
        return self._difference(S1, T1, (p0 + p1) / 2, S0, T0)

    def _poisson(self, links: Links, free: Array) -> Callable[[Array], Any]:
        from scipy.sparse import coo_array, diags_array, linalg

        rows, weights = np.tile(np.arange(links.first.size), 2), links.width / links.length
        signs = np.repeat([-1.0, 1.0], links.first.size)
        shape = (links.first.size, len(self.is_ocean))
        gradient = coo_array((signs, (rows, np.r_[links.first, links.second])), shape).tocsc()[
            :, free
        ]
        divergence = gradient.T @ diags_array(weights)
        factors = linalg.splu(
            (divergence @ gradient).tocsc(),
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        return lambda jumps: factors.solve(-(divergence @ jumps))

    def solve(self, p_pin: float, is_section: bool) -> None:
        S, T, P = (
            values[self.pin][np.isfinite(self.columns[2][self.pin])] for values in self.columns
        )
        if P.size < 2 or not P[0] <= p_pin <= P[-1]:
            warn("The neutral surface is NaN where its pin is on land or beyond the samples.")
            return
        pinned = np.array([np.interp(p_pin, P, S), np.interp(p_pin, P, T), p_pin])
        if not is_section:  # the first guess is a surface of potential density
            ocean = np.flatnonzero(self.is_ocean)
            self._move(ocean, np.tile(pinned[:, None], ocean.size), np.zeros(ocean.size))
        self.state[:, self.pin] = pinned
        self._connected()
        was_wet = None
        for count in range(_MOST_PASSES):
            if count < _WETTING_PASSES:
                self._wet()
            is_wet = self._connected()
            free = np.flatnonzero(is_wet & (np.arange(is_wet.size) != self.pin))
            if is_section or not free.size:
                return
            if was_wet is None or (is_wet != was_wet).any():
                links, was_wet = self.links.among(is_wet), is_wet
                solver = self._poisson(links, free)
            change = solver(self._jumps(links))
            self._move(free, self.state[:, free], change)
            if np.sqrt(np.mean(change**2)) < _CONVERGED:
                break
        else:
            warn(
                f"The neutral surface has not converged in {_MOST_PASSES} passes, as in unstable "
                "or very weakly stratified water. Check its neutrality_error."
            )
        self._connected()

    def error(self) -> Array:
        """The area-weighted rms of ε over each column's links."""
        links, size = self.links.among(np.isfinite(self.state[2])), len(self.is_ocean)
        if not links.first.size:
            return np.full(size, np.nan)
        area, ends = links.length * links.width, np.r_[links.first, links.second]
        squares = area * (self._jumps(links) / links.length) ** 2
        total, weight = (np.bincount(ends, np.tile(v, 2), size) for v in (squares, area))
        return np.sqrt(total / np.where(weight > 0, weight, np.nan))
