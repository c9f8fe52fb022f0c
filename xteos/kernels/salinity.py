"""Conversions between the salinities of TEOS-10."""

from xteos.engine.expression import Expr, multiply_add
from xteos.kernels.constants import SSO, UPS

# In the Baltic the anomaly comes from rivers, whose water holds this much salt, in g/kg.
_BALTIC_RIVERS = 0.087


def SR_from_SP(SP: Expr) -> Expr:
    return UPS * SP


def SP_from_SR(SR: Expr) -> Expr:
    return SR / UPS


def _line(ratio: Expr, baltic: Expr) -> tuple[Expr, Expr]:
    """SA = slope × SP + intercept at one place, given the atlas's anomaly ratio there."""
    # `baltic` is 0 or 1. Only the last step of the slope waits for the atlas.
    in_ocean = multiply_add(baltic, -UPS, UPS)
    usual = multiply_add(baltic, (SSO - _BALTIC_RIVERS) / 35, in_ocean)
    return multiply_add(ratio, in_ocean, usual), baltic * _BALTIC_RIVERS


def SA_from_SP(SP: Expr, ratio: Expr, baltic: Expr) -> Expr:
    slope, intercept = _line(ratio, baltic)
    return multiply_add(slope, SP, intercept)


def SP_from_SA(SA: Expr, ratio: Expr, baltic: Expr) -> Expr:
    slope, intercept = _line(ratio, baltic)
    return (SA - intercept) / slope
