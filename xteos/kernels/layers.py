"""Streamfunctions for models whose layers each have one SA and one CT."""

import math

import numpy as np

from xteos.engine.expression import Expr, equal, is_number, where
from xteos.engine.layout import Array, View
from xteos.engine.program import array_kernel
from xteos.engine.script import Workspace
from xteos.kernels.constants import PA_PER_DBAR
from xteos.kernels.packing import for_each_column, map_shape
from xteos.kernels.properties import dynamic_enthalpy, enthalpy_diff, specvol, standard_enthalpy

# A twelfth of a typical thermobaric coefficient over density.
_THERMOBARIC_TERM = 0.225e-15  # m² s⁻² K⁻¹ Pa⁻²
# How far, in m or dbar, one layer's top may lie from the bottom of the one above.
_GAP = 0.01


def _find_order(depths: Array, upside_down: Array) -> None:
    for o in range(depths.shape[0]):
        for i in range(depths.shape[2]):
            first = last = np.nan
            for k in range(depths.shape[1]):
                if not np.isnan(depths[o, k, i]):
                    last = depths[o, k, i]
                    first = last if np.isnan(first) else first
            upside_down[o, 0, i] = first > last


@array_kernel(buffers=1, shape=map_shape)
def is_upside_down(workspace: Workspace, depths: View) -> tuple[View]:
    """1 for each column that is stored bottom first."""
    return (for_each_column(workspace, _find_order, depths),)


def edges(top: Expr, thickness: Expr) -> tuple[Expr, Expr]:
    return top + 0 * thickness, top + thickness


def if_stacked(top: Expr, stated_top: Expr) -> Expr:
    """NaN unless the layers above fill the column: a subset of levels may not reach the surface."""
    return where(abs(top - stated_top) <= _GAP + 1e-5 * top, top, math.nan)


def zero_if_missing(thickness: Expr) -> Expr:
    """Models mask their empty layers. The tops of those below show if one was not empty."""
    return where(is_number(thickness), thickness, 0)


def midpoint(top: Expr, bottom: Expr) -> Expr:
    return (top + bottom) / 2


def _anomaly_diff(SA: Expr, CT: Expr, top: Expr, bottom: Expr, eos: str) -> Expr:
    standard = standard_enthalpy(bottom, eos=eos) - standard_enthalpy(top, eos=eos)
    return enthalpy_diff(SA, CT, top, bottom, eos=eos) - standard


def enthalpy_drops(SA: Expr, CT: Expr, top: Expr, bottom: Expr, *, eos: str) -> tuple[Expr, Expr]:
    """The terms of Eqn. (3.32.5), less standard water's: across a layer, and its upper half."""
    # Isopycnal models leave layers without thickness empty; they hide nothing from those below.
    whole = where(equal(top, bottom), 0, _anomaly_diff(SA, CT, top, bottom, eos))
    return whole, _anomaly_diff(SA, CT, top, midpoint(top, bottom), eos)


def height_at_midpoint(above: Expr, upper_half: Expr) -> Expr:
    return 0 - (above + upper_half)


def isopycnal_streamfunction(
    SA: Expr, CT: Expr, p: Expr, height: Expr, SA_ref: Expr, CT_ref: Expr, p_ref: Expr, *, eos: str
) -> Expr:
    """McDougall and Klocker (2010), given the dynamic height at p.

    h(S̃, Θ̃, p) − cp0 Θ̃ is the dynamic enthalpy of the reference water.
    """
    dP = PA_PER_DBAR * (p - p_ref)
    return (
        dP / 2 * (specvol(SA, CT, p, eos=eos) - specvol(SA_ref, CT_ref, p, eos=eos))
        - _THERMOBARIC_TERM * (CT - CT_ref) * dP * dP
        + height
        + (dynamic_enthalpy(SA_ref, CT_ref, p, eos=eos) - standard_enthalpy(p, eos=eos))
    )
