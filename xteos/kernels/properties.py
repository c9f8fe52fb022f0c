"""What follows from an equation of state: its specific volume and dynamic enthalpy.

SA and CT stand for whichever salinity and temperature the equation takes.
"""

from xteos.engine.calculus import derivative
from xteos.engine.expression import Expr, Formula, Number, as_expr, sqrt
from xteos.kernels.constants import CP0, P0, PA_PER_DBAR
from xteos.kernels.equations import EQUATIONS

DERIVATIVES = {
    1: (("SA",), ("CT",), ("P",)),
    2: (("SA", "SA"), ("SA", "CT"), ("CT", "CT"), ("SA", "P"), ("CT", "P")),
}


def _by(*variables: str, of: Formula, eos: str) -> Formula:
    """A partial derivative of of(SA, CT, p) by "SA", "CT" or "P", with P in Pa."""

    def formula(SA: Number, CT: Number, p: Number) -> Expr:
        return of(SA, CT, p, eos=eos)

    result: Formula = formula
    for variable in variables:
        result = derivative(result, ("SA", "CT", "P").index(variable))
    if "P" not in variables:
        return result
    return lambda *state: result(*state) / PA_PER_DBAR ** variables.count("P")


def specvol(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    return as_expr(EQUATIONS[eos].specvol(SA, CT, p))


def rho(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    return as_expr(EQUATIONS[eos].density(SA, CT, p))


def sigma(SA: Expr, CT: Expr, *, p_ref: float, eos: str) -> Expr:
    return rho(SA, CT, p_ref, eos=eos) - 1000


def alpha(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    """(1/v) ∂v/∂Θ, in 1/K."""
    return _by("CT", of=specvol, eos=eos)(SA, CT, p) * rho(SA, CT, p, eos=eos)


def beta(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    """−(1/v) ∂v/∂SA, in kg/g."""
    return -_by("SA", of=specvol, eos=eos)(SA, CT, p) * rho(SA, CT, p, eos=eos)


def alpha_on_beta(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    v_SA, v_CT = (_by(variable, of=specvol, eos=eos)(SA, CT, p) for variable in ("SA", "CT"))
    return -v_CT / v_SA


def rho_alpha_beta(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> tuple[Expr, ...]:
    return tuple(formula(SA, CT, p, eos=eos) for formula in (rho, alpha, beta))


def specvol_alpha_beta(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> tuple[Expr, ...]:
    return tuple(formula(SA, CT, p, eos=eos) for formula in (specvol, alpha, beta))


def kappa(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    """−(1/v) ∂v/∂P, in 1/Pa."""
    return -_by("P", of=specvol, eos=eos)(SA, CT, p) * rho(SA, CT, p, eos=eos)


def sound_speed(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    v = specvol(SA, CT, p, eos=eos)
    return sqrt(-v * v / _by("P", of=specvol, eos=eos)(SA, CT, p))


def specvol_anom(
    SA: Number, CT: Number, p: Expr, SA_ref: Number, CT_ref: Number, *, eos: str
) -> Expr:
    """Eqn. (3.7.3)."""
    return specvol(SA, CT, p, eos=eos) - specvol(SA_ref, CT_ref, p, eos=eos)


def specvol_anom_standard(SA: Number, CT: Number, p: Expr, *, eos: str) -> Expr:
    equation = EQUATIONS[eos]
    standard = specvol(equation.standard_salinity, 0.0, p, eos=equation.name)
    return specvol(SA, CT, p, eos=eos) - standard


def standard_enthalpy(p: Expr, *, eos: str) -> Expr:
    equation = EQUATIONS[eos]
    return dynamic_enthalpy(equation.standard_salinity, 0.0, p, eos=equation.name)


def dynamic_enthalpy(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    return as_expr(EQUATIONS[eos].dynamic_enthalpy(SA, CT, p))


def enthalpy(SA: Number, CT: Number, p: Number, *, eos: str) -> Expr:
    return CP0 * CT + dynamic_enthalpy(SA, CT, p, eos=eos)


def enthalpy_diff(SA: Number, CT: Number, p_shallow: Expr, p_deep: Expr, *, eos: str) -> Expr:
    return dynamic_enthalpy(SA, CT, p_deep, eos=eos) - dynamic_enthalpy(SA, CT, p_shallow, eos=eos)


def internal_energy(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    """u = h − P v, with P the absolute pressure."""
    return enthalpy(SA, CT, p, eos=eos) - (P0 + PA_PER_DBAR * p) * specvol(SA, CT, p, eos=eos)


def derivatives(SA: Expr, CT: Expr, p: Expr, *, of: str, order: int, eos: str) -> tuple[Expr, ...]:
    """The first or second derivatives of "specvol" or "rho", in gsw's order."""
    formula = {"specvol": specvol, "rho": rho}[of]
    return tuple(_by(*by, of=formula, eos=eos)(SA, CT, p) for by in DERIVATIVES[order])


def cabbeling(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    """α_Θ + 2 (α/β) α_SA − (α/β)² β_SA, in 1/K²."""
    ratio = alpha_on_beta(SA, CT, p, eos=eos)
    alpha_CT, alpha_SA = (_by(variable, of=alpha, eos=eos)(SA, CT, p) for variable in ("CT", "SA"))
    return alpha_CT + ratio * (2 * alpha_SA - ratio * _by("SA", of=beta, eos=eos)(SA, CT, p))


def thermobaric(SA: Expr, CT: Expr, p: Expr, *, eos: str) -> Expr:
    """α_P − (α/β) β_P, in 1/(K Pa)."""
    alpha_P, beta_P = (_by("P", of=formula, eos=eos)(SA, CT, p) for formula in (alpha, beta))
    return alpha_P - alpha_on_beta(SA, CT, p, eos=eos) * beta_P
