"""What the water holds in each cubic metre."""

from xteos.engine.calculus import derivative
from xteos.engine.expression import Expr
from xteos.kernels import gibbs
from xteos.kernels.constants import CP0


def heat(rho: Expr, CT: Expr) -> Expr:
    return rho * (CP0 * CT)


def salt(rho: Expr, SA: Expr) -> Expr:
    return rho * (SA * 1e-3)


def fresh_water(SP: Expr, S_ref: Expr) -> Expr:
    return (S_ref - SP) / S_ref


def heat_above(rho: Expr, SA: Expr, t: Expr, p: Expr, t_ref: Expr) -> Expr:
    """ρ cp (t − t_ref), with cp = ∂h/∂t."""
    return rho * derivative(gibbs.enthalpy, 1)(SA, t, p) * (t - t_ref)


def potential_energy_anomaly(
    sigma: Expr, length: Expr, sigma_moment: Expr, depth_moment: Expr, g: Expr
) -> Expr:
    """(g/H) ∫ (σ − σ̄) d dd, from ∫ σ dd, H, ∫ σ d dd and ∫ d dd."""
    return g * (sigma_moment - sigma / length * depth_moment) / length
