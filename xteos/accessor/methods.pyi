# Written from the records by `make stubs`.

from collections.abc import Hashable, Mapping
from typing import Any, Generic, Literal, Unpack

import xarray as xr

from xteos.accessor.base import Input, Keywords, One, Several

class Methods(Generic[One, Several]):
    def _compute(self, name: str, keywords: Mapping[str, Any]) -> Any: ...
    def SA(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity, in g kg-1.

        Examples
        --------
        >>> result = ds.teos.SA()
        """
    def SP(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity, with no units.

        Examples
        --------
        >>> result = ds.teos.SP()
        """
    def SR(self, **keywords: Unpack[Keywords]) -> One:
        """Reference Salinity, in g kg-1.

        Examples
        --------
        >>> result = ds.teos.SR()
        """
    def Sstar(self, **keywords: Unpack[Keywords]) -> One:
        """Preformed Salinity, in g kg-1.

        Examples
        --------
        >>> result = ds.teos.Sstar()
        """
    def C(self, **keywords: Unpack[Keywords]) -> One:
        """Conductivity, in mS cm-1.

        Examples
        --------
        >>> result = ds.teos.C()
        """
    def CT(self, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature, in degree_C.

        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT()
        """
    def pt(self, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature, in degree_C.

        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pt()
        """
    def t(self, **keywords: Unpack[Keywords]) -> One:
        """In situ temperature, in degree_C.

        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.t()
        """
    def p(self, **keywords: Unpack[Keywords]) -> One:
        """Sea pressure, in dbar.

        Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.p()
        """
    def z(self, **keywords: Unpack[Keywords]) -> One:
        """Height, negative in the ocean, in m.

        Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.z()
        """
    def depth(self, **keywords: Unpack[Keywords]) -> One:
        """Depth, in m.

        Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.depth()
        """
    def specvol(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume, in m3 kg-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.specvol()
        """
    def rho(self, **keywords: Unpack[Keywords]) -> One:
        """In situ density, in kg m-3.

        A function of SA, CT, p.

        Examples
        --------
        >>> float(ds.teos.rho()[0, 0])
        1021.88...
        """
    def alpha(self, **keywords: Unpack[Keywords]) -> One:
        """The thermal expansion coefficient α = (1/v) ∂v/∂Θ, in 1/K.

        Examples
        --------
        >>> result = ds.teos.alpha()
        """
    def beta(self, **keywords: Unpack[Keywords]) -> One:
        """The saline contraction coefficient β = −(1/v) ∂v/∂SA at constant Θ, in kg/g.

        Examples
        --------
        >>> result = ds.teos.beta()
        """
    def alpha_on_beta(self, **keywords: Unpack[Keywords]) -> One:
        """Thermal expansion coefficient over saline contraction coefficient, in g kg-1 K-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.alpha_on_beta()
        """
    def sound_speed(self, **keywords: Unpack[Keywords]) -> One:
        """The speed of sound c, with c² = −v² / (∂v/∂P), in m/s.

        Examples
        --------
        >>> result = ds.teos.sound_speed()
        """
    def enthalpy(self, **keywords: Unpack[Keywords]) -> One:
        """Specific enthalpy h = cp0 Θ + ∫ v dP from the surface, in J/kg.

        Examples
        --------
        >>> result = ds.teos.enthalpy()
        """
    def dynamic_enthalpy(self, **keywords: Unpack[Keywords]) -> One:
        """Enthalpy less potential enthalpy, ∫ v dP from the surface, in J/kg.

        Examples
        --------
        >>> result = ds.teos.dynamic_enthalpy()
        """
    def enthalpy_diff(
        self, p_shallow: Input, p_deep: Input = None, **keywords: Unpack[Keywords]
    ) -> One:
        """h(SA, Θ, p_deep) − h(SA, Θ, p_shallow), in J/kg.

        Parameters
        ----------
        p_shallow
            Upper pressure, in dbar.
        p_deep
            Lower pressure, in dbar; by default the samples'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_diff(p_shallow=0)
        """
    def specvol_anom(
        self, SA_ref: Input = 35.16504, CT_ref: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Specific volume anomaly v(SA, Θ, p) − v(SA_ref, CT_ref, p), in m³/kg.

        Parameters
        ----------
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.specvol_anom()
        """
    def specvol_anom_standard(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume anomaly from standard seawater at 0 degree_C, in m3 kg-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.specvol_anom_standard()
        """
    def pot_rho(self, p_ref: Input = 0.0, **keywords: Unpack[Keywords]) -> One:
        """Potential density, in kg m-3.

        A function of SA, CT.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar.

        Examples
        --------
        >>> result = ds.teos.pot_rho()
        """
    def sigma0(self, **keywords: Unpack[Keywords]) -> One:
        """Potential density anomaly at 0 dbar, in kg m-3.

        A function of SA, CT.

        Examples
        --------
        >>> result = ds.teos.sigma0()
        """
    def sigma1(self, **keywords: Unpack[Keywords]) -> One:
        """Potential density anomaly at 1000 dbar, in kg m-3.

        A function of SA, CT.

        Examples
        --------
        >>> result = ds.teos.sigma1()
        """
    def sigma2(self, **keywords: Unpack[Keywords]) -> One:
        """Potential density anomaly at 2000 dbar, in kg m-3.

        A function of SA, CT.

        Examples
        --------
        >>> result = ds.teos.sigma2()
        """
    def sigma3(self, **keywords: Unpack[Keywords]) -> One:
        """Potential density anomaly at 3000 dbar, in kg m-3.

        A function of SA, CT.

        Examples
        --------
        >>> result = ds.teos.sigma3()
        """
    def sigma4(self, **keywords: Unpack[Keywords]) -> One:
        """Potential density anomaly at 4000 dbar, in kg m-3.

        A function of SA, CT.

        Examples
        --------
        >>> result = ds.teos.sigma4()
        """
    def kappa(self, **keywords: Unpack[Keywords]) -> One:
        """Isentropic compressibility, in Pa-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.kappa()
        """
    def internal_energy(self, **keywords: Unpack[Keywords]) -> One:
        """Specific internal energy, in J kg-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.internal_energy()
        """
    def cabbeling(self, **keywords: Unpack[Keywords]) -> One:
        """Cabbeling coefficient, in K-2.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.cabbeling()
        """
    def thermobaric(self, **keywords: Unpack[Keywords]) -> One:
        """Thermobaric coefficient, in K-1 Pa-1.

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.thermobaric()
        """
    def infunnel(self, **keywords: Unpack[Keywords]) -> One:
        """Whether the water lies in the funnel over which the polynomials were fitted.

        That is SA from 0 to 42 g/kg and Θ above freezing at the surface, narrowing between 500
        and 6500 dbar to SA ≥ 30 g/kg and Θ ≤ 10 °C, down to 8000 dbar. The result is boolean,
        with no units, and False where an input is missing.

        Examples
        --------
        >>> result = ds.teos.infunnel()
        """
    def grav(self, **keywords: Unpack[Keywords]) -> One:
        """Gravitational acceleration, in m s-2.

        A function of lat, p. Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.grav()
        """
    def f(self, **keywords: Unpack[Keywords]) -> One:
        """Coriolis parameter, in s-1.

        A function of lat.

        Examples
        --------
        >>> result = ds.teos.f()
        """
    def SAAR(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity Anomaly Ratio, with no units.

        A function of p, lon, lat.

        Examples
        --------
        >>> result = ds.teos.SAAR()
        """
    def alpha_wrt_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Thermal expansion coefficient with respect to in situ temperature, in K-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.alpha_wrt_t_exact()
        """
    def beta_const_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Saline contraction coefficient at constant in situ temperature, in kg g-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.beta_const_t_exact()
        """
    def rho_alpha_beta(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``rho``: in situ density, in kg m-3
        - ``alpha``: thermal expansion coefficient with respect to Conservative Temperature, in
          K-1
        - ``beta``: saline contraction coefficient at constant Conservative Temperature, in kg
          g-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.rho_alpha_beta()
        """
    def specvol_alpha_beta(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``specvol``: specific volume, in m3 kg-1
        - ``alpha``: thermal expansion coefficient with respect to Conservative Temperature, in
          K-1
        - ``beta``: saline contraction coefficient at constant Conservative Temperature, in kg
          g-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.specvol_alpha_beta()
        """
    def specvol_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``v_SA``: derivative of specific volume with respect to SA, in m3 kg-1 kg g-1
        - ``v_CT``: derivative of specific volume with respect to CT, in m3 kg-1 K-1
        - ``v_P``: derivative of specific volume with respect to P, in m3 kg-1 Pa-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.specvol_first_derivatives()
        """
    def specvol_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``v_SA_SA``: derivative of specific volume with respect to SA and SA, in m3 kg-1 kg
          g-1 kg g-1
        - ``v_SA_CT``: derivative of specific volume with respect to SA and CT, in m3 kg-1 kg
          g-1 K-1
        - ``v_CT_CT``: derivative of specific volume with respect to CT and CT, in m3 kg-1 K-1
          K-1
        - ``v_SA_P``: derivative of specific volume with respect to SA and P, in m3 kg-1 kg g-1
          Pa-1
        - ``v_CT_P``: derivative of specific volume with respect to CT and P, in m3 kg-1 K-1
          Pa-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.specvol_second_derivatives()
        """
    def rho_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``rho_SA``: derivative of in situ density with respect to SA, in kg m-3 kg g-1
        - ``rho_CT``: derivative of in situ density with respect to CT, in kg m-3 K-1
        - ``rho_P``: derivative of in situ density with respect to P, in kg m-3 Pa-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.rho_first_derivatives()
        """
    def rho_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``rho_SA_SA``: derivative of in situ density with respect to SA and SA, in kg m-3 kg
          g-1 kg g-1
        - ``rho_SA_CT``: derivative of in situ density with respect to SA and CT, in kg m-3 kg
          g-1 K-1
        - ``rho_CT_CT``: derivative of in situ density with respect to CT and CT, in kg m-3 K-1
          K-1
        - ``rho_SA_P``: derivative of in situ density with respect to SA and P, in kg m-3 kg g-1
          Pa-1
        - ``rho_CT_P``: derivative of in situ density with respect to CT and P, in kg m-3 K-1
          Pa-1

        A function of SA, CT, p.

        Examples
        --------
        >>> result = ds.teos.rho_second_derivatives()
        """
    def specvol_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume, in m3 kg-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.specvol_CT_exact()
        """
    def rho_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """In situ density, in kg m-3.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.rho_CT_exact()
        """
    def alpha_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Thermal expansion coefficient with respect to Conservative Temperature, in K-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.alpha_CT_exact()
        """
    def beta_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Saline contraction coefficient at constant Conservative Temperature, in kg g-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.beta_CT_exact()
        """
    def alpha_on_beta_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Thermal expansion coefficient over saline contraction coefficient, in g kg-1 K-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.alpha_on_beta_CT_exact()
        """
    def sound_speed_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Speed of sound, in m s-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.sound_speed_CT_exact()
        """
    def enthalpy_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific enthalpy, in J kg-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_CT_exact()
        """
    def dynamic_enthalpy_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Dynamic enthalpy, in J kg-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.dynamic_enthalpy_CT_exact()
        """
    def enthalpy_diff_CT_exact(
        self, *, p_shallow: Input, p_deep: Input = None, **keywords: Unpack[Keywords]
    ) -> One:
        """Difference of specific enthalpy between two pressures, in J kg-1.

        A function of SA, CT. Its equation of state is always 'exact'.

        Parameters
        ----------
        p_shallow
            Upper pressure, in dbar.
        p_deep
            Lower pressure, in dbar; by default the samples'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_diff_CT_exact(p_shallow=0)
        """
    def specvol_anom_CT_exact(
        self, *, SA_ref: Input = 35.16504, CT_ref: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Specific volume anomaly, in m3 kg-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Parameters
        ----------
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.specvol_anom_CT_exact()
        """
    def specvol_anom_standard_CT_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume anomaly from standard seawater at 0 degree_C, in m3 kg-1.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.specvol_anom_standard_CT_exact()
        """
    def specvol_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume, in m3 kg-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.specvol_t_exact()
        """
    def rho_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """In situ density, in kg m-3.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.rho_t_exact()
        """
    def sound_speed_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Speed of sound, in m s-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.sound_speed_t_exact()
        """
    def enthalpy_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific enthalpy, in J kg-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_t_exact()
        """
    def kappa_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Isentropic compressibility, in Pa-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.kappa_t_exact()
        """
    def specvol_anom_standard_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume anomaly from standard seawater at 0 degree_C, in m3 kg-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.specvol_anom_standard_t_exact()
        """
    def pot_rho_t_exact(self, *, p_ref: Input = 0.0, **keywords: Unpack[Keywords]) -> One:
        """Potential density, in kg m-3.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar.

        Examples
        --------
        >>> result = ds.teos.pot_rho_t_exact()
        """
    def Nsquared(
        self,
        *,
        at: Literal["midpoints", "levels"] = "midpoints",
        sort: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The square of the buoyancy frequency, N² = g² ρ (β ΔSA − α ΔΘ) / ΔP, in 1/s².

        The differences are between neighbouring levels, and equal pressures give NaN. Gravity
        is local where the latitude is known, and otherwise 9.7963 m/s².

        Parameters
        ----------
        at
            Where the result lies. Midpoints are along a new dimension ``<dim>_mid``, with a
            coordinate ``p_mid``; for the data's own levels it is interpolated in pressure:
            'midpoints' or 'levels'.
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> ds.teos.Nsquared().dims
        ('level_mid', 'cast')
        """
    def Turner_Rsubrho(self, *, sort: bool = False, **keywords: Unpack[Keywords]) -> Several:
        """The Turner angle ``Tu``, in degrees, and the stability ratio ``Rsubrho``, on midpoints.

        Tu = atan2(α Θ_z + β SA_z, α Θ_z − β SA_z) and Rρ = α Θ_z / (β SA_z), which has no
        units.

        Parameters
        ----------
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> result = ds.teos.Turner_Rsubrho()
        """
    def IPV_vs_fNsquared_ratio(
        self, *, p_ref: Input = 0.0, sort: bool = False, **keywords: Unpack[Keywords]
    ) -> One:
        """Ratio of isopycnal potential vorticity to f times N squared, with no units.

        A function of SA, CT, p.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar.
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> result = ds.teos.IPV_vs_fNsquared_ratio()
        """
    def potential_vorticity(
        self,
        *,
        at: Literal["midpoints", "levels"] = "midpoints",
        sort: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Planetary potential vorticity f N²/g, in 1/(m s).

        Parameters
        ----------
        at
            Where the result lies. Midpoints are along a new dimension ``<dim>_mid``, with a
            coordinate ``p_mid``; for the data's own levels it is interpolated in pressure:
            'midpoints' or 'levels'.
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> result = ds.teos.potential_vorticity()
        """
    def richardson_number(
        self,
        u: Input = None,
        v: Input = None,
        *,
        at: Literal["midpoints", "levels"] = "midpoints",
        **keywords: Unpack[Keywords],
    ) -> One:
        """The gradient Richardson number N² / (u_z² + v_z²), which has no units.

        Parameters
        ----------
        u
            Eastward velocity on the samples' grid, in meter/second; by default the dataset's,
            which may be staggered.
        v
            Northward velocity on the samples' grid, in meter/second; by default the dataset's,
            which may be staggered.
        at
            Where the result lies. Midpoints are along a new dimension ``<dim>_mid``, with a
            coordinate ``p_mid``; for the data's own levels it is interpolated in pressure:
            'midpoints' or 'levels'.

        Examples
        --------
        >>> u = (1e-4 * ds.pressure).assign_attrs(units="m/s")
        >>> Ri = ds.teos.richardson_number(u=u, v=0 * u.drop_attrs())
        """
    def dynamic_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Dynamic height anomaly Ψ(p) = −∫ δ dP from p_ref to p, in m²/s².

        δ is the standard specific volume anomaly. SA and Θ are interpolated through each
        column's valid samples, sorted by pressure and with ties averaged. A column that does
        not span `p_ref`, or has fewer than two samples, is NaN.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.

        Examples
        --------
        >>> ds.teos.dynamic_height(p_ref=1000, surface=True).round(2).values
        array([18.61, 16.66,   nan])
        """
    def geo_strf_dyn_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Dynamic height anomaly Ψ(p) = −∫ δ dP from p_ref to p, in m²/s².

        δ is the standard specific volume anomaly. SA and Θ are interpolated through each
        column's valid samples, sorted by pressure and with ties averaged. A column that does
        not span `p_ref`, or has fewer than two samples, is NaN.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.

        Examples
        --------
        >>> ds.teos.dynamic_height(p_ref=1000, surface=True).round(2).values
        array([18.61, 16.66,   nan])
        """
    def steric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = 35.16504,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Steric height anomaly, (Ψ − Ψ of the reference water) / 9.7963 m/s², in m.

        The reference may be numbers, or fields such as a time mean.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.steric_height()
        """
    def geo_strf_steric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = 35.16504,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Steric height anomaly, (Ψ − Ψ of the reference water) / 9.7963 m/s², in m.

        The reference may be numbers, or fields such as a time mean.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.geo_strf_steric_height()
        """
    def thermosteric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = 35.16504,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The steric height, in m, of water with the data's Θ and the salinity `SA_ref`.

        The two parts add up to the whole but for the curvature of the equation of state.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.thermosteric_height()
        """
    def halosteric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = 35.16504,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The steric height, in m, of water with the data's SA and the temperature `CT_ref`.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.
        SA_ref
            Absolute Salinity of the reference water, in g/kg.
        CT_ref
            Conservative Temperature of the reference water, in degC.

        Examples
        --------
        >>> result = ds.teos.halosteric_height()
        """
    def mixed_layer_depth(
        self,
        threshold: Input = None,
        p_ref: Input = None,
        *,
        max_extension: Input = 20.0,
        unstratified: Literal["nan", "bottom"] = "nan",
        method: Literal[
            "density", "temperature", "variable_density", "max_N2", "energy"
        ] = "density",
        **keywords: Unpack[Keywords],
    ) -> One:
        """The depth of the mixed layer, in m.

        By default it is where σ₀, linear between the valid samples, first exceeds its value at
        `p_ref` by `threshold`. With ``'temperature'`` it is where pt differs by that much, and
        with ``'variable_density'`` where σ₀ has risen as much as it would on cooling by that
        much. ``'max_N2'`` is the midpoint with the largest N², and ``'energy'`` the depth to
        which that much work would mix the water.

        Parameters
        ----------
        threshold
            One value, or one for each column: by default 0.03 kg/m³ of density, 0.2 K of
            temperature or of cooling, or 25 J/m² of energy.
        p_ref
            The pressure to start from, in dbar: by default 10 for a threshold, else the
            surface.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        unstratified
            What a column gives if it is mixed throughout, NaN or the depth at which it ends:
            'nan' or 'bottom'.
        method
            The criterion: 'density' or 'temperature' or 'variable_density' or 'max_N2' or
            'energy'.

        Examples
        --------
        >>> depth = ds.teos.mixed_layer_depth(threshold=0.125)
        """
    def barrier_layer_thickness(
        self,
        *,
        threshold: Input = None,
        p_ref: Input = 10.0,
        max_extension: Input = 20.0,
        unstratified: Literal["nan", "bottom"] = "nan",
        **keywords: Unpack[Keywords],
    ) -> One:
        """The depth at which pt is `threshold` below its value at `p_ref`, less the variable-
        density mixed layer, in m. It is negative where salinity compensates.

        Parameters
        ----------
        threshold
            The cooling, by default 0.2 K.
        p_ref
            The pressure to start from, in dbar.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        unstratified
            What a column gives if it is mixed throughout, NaN or the depth at which it ends:
            'nan' or 'bottom'.

        Examples
        --------
        >>> result = ds.teos.barrier_layer_thickness()
        """
    def integrate(
        self,
        what: str | xr.DataArray,
        top: Input = 0.0,
        bottom: Input = None,
        mean: bool = False,
        *,
        partial: bool = False,
        max_extension: Input = 50.0,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The integral of a field over depth, in its units times m.

        Cells are uniform and are cut at the limits, and the sea floor ends the integral. Point
        samples are joined by straight lines, and a profile that ends above `bottom` is NaN.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        mean
            Whether to divide by the thickness of the water.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> upper = ds.teos.integrate("CT", bottom=100, mean=True)
        """
    def depth_of(
        self,
        what: str | xr.DataArray,
        values: Any,
        *,
        crossing: Literal["first", "last"] = "first",
        interp: Literal["pchip", "linear", "mrst"] = "linear",
        max_gap: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The depth at which a field has a value, in m.

        A list of values adds a dimension named after the field. Nothing is extrapolated.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        values
            The values: one, a list, or a DataArray of one for each column; or ``'bottom'``, for
            the deepest valid sample.
        crossing
            The shallowest or the deepest: 'first' or 'last'.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_gap
            The widest gap to interpolate across, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> ds.teos.depth_of("t", [15, 20]).dims
        ('t', 'cast')
        """
    def interp_to(
        self,
        what: str | xr.DataArray,
        values: Any,
        *fields: str | xr.DataArray,
        crossing: Literal["first", "last"] = "first",
        interp: Literal["pchip", "linear", "mrst"] = "linear",
        max_gap: Input = None,
        p_ref: Input = None,
        max_extension: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """Fields on the surfaces where one field has given values, in their own units.

        The result has a dimension named after that field, and the surfaces' ``depth``. Nothing
        is extrapolated, but `max_extension` holds the top sample upwards.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        values
            The values: one, a list, or a DataArray of one for each column; or ``'bottom'``, for
            the deepest valid sample.
        fields
            Fields to give on the result, each a name or a DataArray.
        crossing
            The shallowest or the deepest: 'first' or 'last'.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_gap
            The widest gap to interpolate across, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> list(ds.teos.interp_to("sigma0", [26.5, 27], "CT"))
        ['CT', 'depth']
        """
    def bin_by(
        self,
        what: str | xr.DataArray,
        edges: Any,
        *fields: str | xr.DataArray,
        totals: Any = (),
        max_extension: Input = 50.0,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The water sorted into classes of a field, with their ``thickness`` in m.

        Each cell is spread over the classes between its interfaces' values, and water beyond
        the edges goes to the end classes. `fields` become thickness-weighted means. Thickness
        and `totals` add up to the column's.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        edges
            The edges of the classes, rising or falling.
        fields
            Fields to give on the result, each a name or a DataArray.
        totals
            Fields to share out, such as transports.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> list(ds.teos.bin_by("sigma0", [20, 25, 27, 28], "CT"))
        ['thickness', 'CT']
        """
    def heat_content(
        self,
        rho0: Input = None,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Heat content ∫ ρ cp0 Θ dz, in J/m², by the rules of `integrate`.

        Parameters
        ----------
        rho0
            A Boussinesq model's constant density, in kg/m^3; by default, in situ density.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> upper = ds.teos.heat_content(bottom=700)
        """
    def salt_content(
        self,
        rho0: Input = None,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Salt content ∫ ρ SA/1000 dz, in kg/m², by the rules of `integrate`.

        Parameters
        ----------
        rho0
            A Boussinesq model's constant density, in kg/m^3; by default, in situ density.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> result = ds.teos.salt_content()
        """
    def freshwater_content(
        self,
        S_ref: Input = 34.8,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Freshwater content ∫ (S_ref − SP)/S_ref dz, in m (Aagaard and Carmack 1989).

        Parameters
        ----------
        S_ref
            The reference Practical Salinity.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the `S_ref` isohaline.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> result = ds.teos.freshwater_content()
        """
    def cyclone_heat_potential(
        self,
        *,
        rho0: Input = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """∫ ρ cp (t − 26 °C) dz above the 26 °C isotherm, in J/m²; 0 if the surface is colder
        (Leipper and Volgenau 1972).

        Parameters
        ----------
        rho0
            A Boussinesq model's constant density, in kg/m^3; by default, in situ density.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> result = ds.teos.cyclone_heat_potential()
        """
    def potential_energy_anomaly(
        self,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The work that would mix the water, (g/H) ∫ (ρ̄ − ρθ) z dz, in J/m³ (Simpson 1981).

        Parameters
        ----------
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.

        Examples
        --------
        >>> result = ds.teos.potential_energy_anomaly()
        """
    def area(self, **keywords: Unpack[Keywords]) -> One:
        """The area of each wet column, in m². Land and repeated columns are NaN.

        Examples
        --------
        >>> area = model.teos.area()
        """
    def volume(self, **keywords: Unpack[Keywords]) -> One:
        """The volume of each wet cell, in m³. Land and repeated columns are NaN.

        Examples
        --------
        >>> volume = model.teos.volume()
        """
    def total(
        self,
        what: str | xr.DataArray,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        region: str | xr.DataArray | None = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        p_ref: Input = None,
        rho0: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The sum of a map over area, or of a field with levels over volume.

        A quantity gets those keywords that it takes. Columns follow the rules of `integrate`.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.
        rho0
            A Boussinesq model's constant density, in kg/m^3; by default, in situ density.

        Examples
        --------
        >>> model.teos.total("heat_content", bottom=700).units
        'J'
        """
    def average(
        self,
        what: str | xr.DataArray,
        *,
        top: Input = 0.0,
        bottom: Input = None,
        region: str | xr.DataArray | None = None,
        partial: bool = False,
        max_extension: Input = 50.0,
        p_ref: Input = None,
        rho0: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The mean of a map over area, or of a field with levels over volume.

        It divides by the water that has data.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        partial
            Whether a column that lacks a part of that range gives the rest.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        p_ref
            The reference pressure of a quantity that takes one.
        rho0
            A Boussinesq model's constant density, in kg/m^3; by default, in situ density.

        Examples
        --------
        >>> model.teos.average("CT", bottom=2000).dims
        ('time',)
        """
    def global_steric_height(
        self,
        reference: Any = None,
        *,
        region: str | xr.DataArray | None = None,
        top: Input = 0.0,
        bottom: Input = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The mean rise of the sea by expansion, (V₀/A) ln(ρ̄₀/ρ̄), in m.

        Both mean densities have the reference's volumes and pressures. ``thermosteric`` holds
        salinity at the reference, and ``halosteric`` temperature; ``steric`` holds neither.

        Parameters
        ----------
        reference
            The state to start from: a Dataset on the same grid, a date, or a position along
            time. By default, the first time.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.

        Examples
        --------
        >>> rise = model.teos.global_steric_height()
        """
    def census(
        self,
        classes: Any,
        *,
        region: str | xr.DataArray | None = None,
        top: Input = 0.0,
        bottom: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The ``volume`` of the water in each class of one field or more, in m³.

        Cells stay whole, and water beyond the edges goes to the end classes.

        Parameters
        ----------
        classes
            The edges of the classes, for each field by its name.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        top
            The depth to start from, in m.
        bottom
            The depth to stop at, in m; by default the end of the column.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> census = model.teos.census({"SA": [34, 35, 36], "CT": [0, 10, 30]})
        """
    def class_transports(
        self,
        what: str | xr.DataArray,
        edges: Any,
        *,
        region: str | xr.DataArray | None = None,
        spread: bool = True,
        transport: str | xr.DataArray | None = None,
        rho0: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The transports ``u`` and ``v`` through each column's faces by class, in m³/s.

        Water beyond the edges goes to the end classes, so they add up to the column's
        transport.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        edges
            The edges of the classes, rising or falling.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        spread
            Whether a cell is shared out as `bin_by` does, or kept whole.
        transport
            The transport or velocity along y, on the faces.
        rho0
            The model's constant density, in kg/m³; by default the producer's, or else 1035.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> flow = model.teos.class_transports("sigma2", [30, 35, 36, 38])
        """
    def overturning(
        self,
        what: str | xr.DataArray,
        edges: Any,
        *,
        region: str | xr.DataArray | None = None,
        spread: bool = True,
        transport: str | xr.DataArray | None = None,
        rho0: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The overturning streamfunction along the rows of the grid, in m³/s.

        At each edge it is the transport towards rising y of all water whose field is less than
        that edge. The field may be ``"depth"``.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        edges
            The edges of the classes, rising or falling.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        spread
            Whether a cell is shared out as `bin_by` does, or kept whole.
        transport
            The transport or velocity along y, on the faces.
        rho0
            The model's constant density, in kg/m³; by default the producer's, or else 1035.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> psi = model.teos.overturning("sigma2", [30, 35, 36, 38])
        """
    def buoyancy_flux(
        self,
        *,
        heat_flux: Any = None,
        water_flux: Any = None,
        salt_flux: Any = None,
        rho0: Input = None,
        p_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The ocean's gain of buoyancy through its surface, in m²/s³.

        The result has the parts ``heat``, ``water`` and ``salt``, and their ``total``.

        Parameters
        ----------
        heat_flux
            The flux of heat into the ocean, in W/m² unless it has units.
        water_flux
            The flux of water into the ocean, in kg/(m² s) unless it has units.
        salt_flux
            The flux of salt into the ocean, in kg/(m² s) unless it has units.
        rho0
            The model's constant density, in kg/m³; by default the producer's, or else 1035.
        p_ref
            Reference pressure, in dbar.

        Examples
        --------
        >>> gain = model.teos.buoyancy_flux()
        """
    def transformation(
        self,
        what: str | xr.DataArray,
        edges: Any,
        *,
        region: str | xr.DataArray | None = None,
        heat_flux: Any = None,
        water_flux: Any = None,
        salt_flux: Any = None,
        rho0: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """The flow across each class of density that surface fluxes drive, in m³/s (Walin 1982).

        It is positive towards denser water. The result has the parts ``heat``, ``water`` and
        ``salt``, and their ``total``. Water beyond the edges goes to the end classes.

        Parameters
        ----------
        what
            The field, as a quantity's name, a variable's name or a DataArray.
        edges
            The edges of the classes, rising or falling.
        region
            A map that is true within a region. Whole numbers as labels, or a stack of masks,
            add a dimension ``region``.
        heat_flux
            The flux of heat into the ocean, in W/m² unless it has units.
        water_flux
            The flux of water into the ocean, in kg/(m² s) unless it has units.
        salt_flux
            The flux of salt into the ocean, in kg/(m² s) unless it has units.
        rho0
            The model's constant density, in kg/m³; by default the producer's, or else 1035.
        p_ref
            The reference pressure of a quantity that takes one.

        Examples
        --------
        >>> rates = model.teos.transformation("sigma0", [20, 24, 26, 28])
        """
    def thickness(self, **keywords: Unpack[Keywords]) -> One:
        """The thickness of each cell, in m.

        It comes from interfaces, a thickness variable or CF bounds. Fixed levels are cut short
        by the sea floor or an open fraction; with a floor alone, they meet midway.

        Examples
        --------
        >>> layered = ds.assign(dz=("level", [10.0] * 45, {"units": "m"}))
        >>> float(layered.teos.thickness().sum())
        450.0
        """
    def geo_strf_dyn_height_pc(self, delta_p: Input = None, **keywords: Unpack[Keywords]) -> One:
        """Dynamic height anomaly of uniform layers relative to the surface, in m²/s².

        This is the exact sum of enthalpy differences, Eqn. (3.32.5) of the TEOS-10 Manual, at
        the layers' midpoints. The coordinate ``p_layer`` gives their pressure.

        Parameters
        ----------
        delta_p
            Layer thickness, in dbar; by default from a cell-thickness variable, CF bounds or a
            coordinate of interfaces.

        Examples
        --------
        >>> height = ds.teos.geo_strf_dyn_height_pc(delta_p=10)
        """
    def geo_strf_isopycnal_pc(
        self,
        layer: int | None = None,
        *,
        delta_p: Input = None,
        SA_ref: Input = None,
        CT_ref: Input = None,
        p_ref: Input = None,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The isopycnal streamfunction of McDougall and Klocker (2010) in a layer, in m²/s².

        φ = ½ ΔP [v(SA, Θ, p) − v(S̃, Θ̃, p)] − 0.225e-15 (Θ − Θ̃) ΔP² + Ψ − h(SSO, 0, p) +
        h(S̃, Θ̃, p) − cp0 Θ̃, where ΔP = 10⁴ (p − p̃), Ψ is `geo_strf_dyn_height_pc`, and a
        tilde marks the reference values.

        Parameters
        ----------
        layer
            The layer's position along the vertical; by default, all.
        delta_p
            Layer thickness, in dbar; by default from a cell-thickness variable, CF bounds or a
            coordinate of interfaces.
        SA_ref
            Absolute Salinity of the reference water, in g/kg; by default its median over the
            layer at each time.
        CT_ref
            Conservative Temperature of the reference water, in degC; by default its median over
            the layer at each time.
        p_ref
            Reference pressure, in dbar; by default its median over the layer at each time.

        Examples
        --------
        >>> streamfunction = ds.teos.geo_strf_isopycnal_pc(layer=3, delta_p=10)
        """
    def geostrophic_velocity(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Literal["pchip", "linear", "mrst"] = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        levels: Any = None,
        along: Hashable | None = None,
        equator: Input = 5.0,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """Geostrophic velocity relative to `p_ref`, k × ∇Ψ / f on pressure surfaces, in m/s.

        On a section the result is a DataArray along ``<dim>_mid``, positive to the left of the
        direction in which the stations run. On a regular or curvilinear grid it is a Dataset of
        eastward ``u`` and northward ``v``, by centred differences that wrap where the grid
        does. `along` takes a grid as a set of sections.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar: one for all columns or one for each; or ``'bottom'``.
        interp
            The curve through the samples: 'pchip' or 'linear' or 'mrst'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        surface
            Whether to give only the map at 0 dbar.
        levels
            The pressures to work on, in dbar. By default each of the data's levels gives one.
            The coordinate ``p_level`` holds them.
        along
            The dimension of the section.
        equator
            Half-width of the equatorial band, in degree, which gives NaN.

        Examples
        --------
        >>> ds.teos.geostrophic_velocity(p_ref=100).dims
        ('level', 'cast_mid')
        """
    def thermal_wind(
        self,
        *,
        interp: Literal["pchip", "linear"] = "pchip",
        max_extension: Input = 50.0,
        levels: Any = None,
        along: Hashable | None = None,
        equator: Input = 5.0,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """The upward shear of geostrophic velocity, (g/f) k × (α ∇Θ − β ∇SA), in 1/s.

        The gradients are on pressure surfaces. On a section the result is a DataArray, and on a
        grid a Dataset of ``du_dz`` and ``dv_dz``.

        Parameters
        ----------
        interp
            The curve through the samples: 'pchip' or 'linear'.
        max_extension
            How far upwards a column's top sample may be held constant, in dbar.
        levels
            The pressures to work on, in dbar. By default each of the data's levels gives one.
            The coordinate ``p_level`` holds them.
        along
            The dimension of the section.
        equator
            Half-width of the equatorial band, in degree, which gives NaN.

        Examples
        --------
        >>> shear = ds.teos.thermal_wind(levels=[20, 50, 100])
        """
    def neutral_surface(
        self,
        *fields: str | xr.DataArray,
        through: Any,
        along: Hashable | None = None,
        **keywords: Unpack[Keywords],
    ) -> Several:
        """An approximately neutral surface: ``p`` in dbar, ``SA``, ``CT`` and
        ``neutrality_error``.

        On a grid it is the ω-surface, which minimises the area-weighted square of that error
        over the water connected to the pin, and is NaN elsewhere. On a section it is the
        neutral trajectory.

        Parameters
        ----------
        fields
            Fields to give on the result, each a name or a DataArray.
        through
            The pin that the surface passes through: ``lon``, ``lat``, and ``p`` in dbar.
        along
            The dimension of the section.

        Examples
        --------
        >>> surface = ds.teos.neutral_surface(through={"lon": 142, "lat": 11, "p": 500})
        """
    def gamma_GP(self, **keywords: Unpack[Keywords]) -> One:
        """Sérazin's (2011) polynomial approximation of neutral density γⁿ, in kg/m³.

        It is not γⁿ, from which it differs by about 0.05 kg/m³ rms. It is NaN north of 66°N.

        Examples
        --------
        >>> gamma = ds.isel(cast=0).teos.gamma_GP()
        """
    def SA_from_SP(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity, in g kg-1.

        A function of SP, p, lon, lat.

        Examples
        --------
        >>> result = ds.teos.SA_from_SP()
        """
    def SP_from_SA(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity, with no units.

        A function of SA, p, lon, lat.

        Examples
        --------
        >>> result = ds.teos.SP_from_SA()
        """
    def SR_from_SP(self, **keywords: Unpack[Keywords]) -> One:
        """Reference Salinity, in g kg-1.

        A function of SP.

        Examples
        --------
        >>> result = ds.teos.SR_from_SP()
        """
    def SP_from_SR(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity, with no units.

        A function of SR.

        Examples
        --------
        >>> result = ds.teos.SP_from_SR()
        """
    def SA_from_Sstar(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity, in g kg-1.

        A function of Sstar, p, lon, lat. It is computed by ``gsw.SA_from_Sstar``.

        Examples
        --------
        >>> result = ds.teos.SA_from_Sstar()
        """
    def SP_from_Sstar(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity, with no units.

        A function of Sstar, p, lon, lat. It is computed by ``gsw.SP_from_Sstar``.

        Examples
        --------
        >>> result = ds.teos.SP_from_Sstar()
        """
    def Sstar_from_SA(self, **keywords: Unpack[Keywords]) -> One:
        """Preformed Salinity, in g kg-1.

        A function of SA, p, lon, lat. It is computed by ``gsw.Sstar_from_SA``.

        Examples
        --------
        >>> result = ds.teos.Sstar_from_SA()
        """
    def Sstar_from_SP(self, **keywords: Unpack[Keywords]) -> One:
        """Preformed Salinity, in g kg-1.

        A function of SP, p, lon, lat. It is computed by ``gsw.Sstar_from_SP``.

        Examples
        --------
        >>> result = ds.teos.Sstar_from_SP()
        """
    def SP_from_C(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity, with no units.

        A function of C, t, p. It is computed by ``gsw.SP_from_C``.

        Examples
        --------
        >>> result = ds.teos.SP_from_C()
        """
    def C_from_SP(self, **keywords: Unpack[Keywords]) -> One:
        """Conductivity, in mS cm-1.

        A function of SP, t, p. It is computed by ``gsw.C_from_SP``.

        Examples
        --------
        >>> result = ds.teos.C_from_SP()
        """
    def CT_from_pt(self, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature, in degree_C.

        A function of SA, pt. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT_from_pt()
        """
    def CT_from_t(self, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature, in degree_C.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT_from_t()
        """
    def pt_from_CT(self, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature, in degree_C.

        A function of SA, CT. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pt_from_CT()
        """
    def pt0_from_t(self, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature, in degree_C.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pt0_from_t()
        """
    def pt_from_t(self, *, p_ref: Input = 0.0, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature, in degree_C.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Parameters
        ----------
        p_ref
            Reference pressure, in dbar.

        Examples
        --------
        >>> result = ds.teos.pt_from_t()
        """
    def t_from_CT(self, **keywords: Unpack[Keywords]) -> One:
        """In situ temperature, in degree_C.

        A function of SA, CT, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.t_from_CT()
        """
    def t_from_pt0(self, **keywords: Unpack[Keywords]) -> One:
        """In situ temperature, in degree_C.

        A function of SA, pt, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.t_from_pt0()
        """
    def z_from_p(
        self,
        *,
        geo_strf_dyn_height: Input = 0.0,
        sea_surface_geopotential: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Height, negative in the ocean, in m.

        A function of p, lat. Its equation of state is always '75term'.

        Parameters
        ----------
        geo_strf_dyn_height
            Dynamic height relative to the surface, in J/kg.
        sea_surface_geopotential
            Geopotential at the sea surface, in J/kg.

        Examples
        --------
        >>> result = ds.teos.z_from_p()
        """
    def p_from_z(
        self,
        *,
        geo_strf_dyn_height: Input = 0.0,
        sea_surface_geopotential: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Sea pressure, in dbar.

        A function of z, lat. Its equation of state is always '75term'.

        Parameters
        ----------
        geo_strf_dyn_height
            Dynamic height relative to the surface, in J/kg.
        sea_surface_geopotential
            Geopotential at the sea surface, in J/kg.

        Examples
        --------
        >>> result = ds.teos.p_from_z()
        """
    def z_from_depth(self, **keywords: Unpack[Keywords]) -> One:
        """Height, negative in the ocean, in m.

        A function of depth. Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.z_from_depth()
        """
    def depth_from_z(self, **keywords: Unpack[Keywords]) -> One:
        """Depth, in m.

        A function of z. Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.depth_from_z()
        """
    def pot_enthalpy(self, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy, in J kg-1.

        A function of CT. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy()
        """
    def pot_enthalpy_from_pt(self, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy, in J kg-1.

        A function of SA, pt. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_from_pt()
        """
    def entropy(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy, in J kg-1 K-1.

        A function of SA, pt. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy()
        """
    def entropy_from_pt(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy, in J kg-1 K-1.

        A function of SA, pt. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_from_pt()
        """
    def entropy_from_t(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy, in J kg-1 K-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_from_t()
        """
    def entropy_from_CT(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy, in J kg-1 K-1.

        A function of SA, CT. Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_from_CT()
        """
    def deltaSA_from_SP(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity Anomaly, in g kg-1.

        A function of SP, p, lon, lat. It is computed by ``gsw.deltaSA_from_SP``.

        Examples
        --------
        >>> result = ds.teos.deltaSA_from_SP()
        """
    def deltaSA_atlas(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity Anomaly of the atlas, in g kg-1.

        A function of p, lon, lat. It is computed by ``gsw.deltaSA_atlas``.

        Examples
        --------
        >>> result = ds.teos.deltaSA_atlas()
        """
    def Fdelta(self, **keywords: Unpack[Keywords]) -> One:
        """Ratio of Absolute to Preformed Salinity, less 1, with no units.

        A function of p, lon, lat. It is computed by ``gsw.Fdelta``.

        Examples
        --------
        >>> result = ds.teos.Fdelta()
        """
    def SA_from_SP_Baltic(self, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity in the Baltic Sea, and NaN elsewhere, in g kg-1.

        A function of SP, lon, lat. It is computed by ``gsw.SA_from_SP_Baltic``.

        Examples
        --------
        >>> result = ds.teos.SA_from_SP_Baltic()
        """
    def SP_from_SA_Baltic(self, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity in the Baltic Sea, and NaN elsewhere, with no units.

        A function of SA, lon, lat. It is computed by ``gsw.SP_from_SA_Baltic``.

        Examples
        --------
        >>> result = ds.teos.SP_from_SA_Baltic()
        """
    def SP_from_SK(self, *, SK: Input, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity from Knudsen salinity, with no units.

        It is computed by ``gsw.SP_from_SK``.

        Parameters
        ----------
        SK
            Knudsen salinity, in g/kg.

        Examples
        --------
        >>> result = ds.teos.SP_from_SK(SK=35)
        """
    def SP_salinometer(self, *, Rt: Input, **keywords: Unpack[Keywords]) -> One:
        """Practical Salinity from a laboratory salinometer, with no units.

        A function of t. It is computed by ``gsw.SP_salinometer``.

        Parameters
        ----------
        Rt
            Conductivity ratio of a salinometer.

        Examples
        --------
        >>> result = ds.teos.SP_salinometer(Rt=1, t=24)
        """
    def Hill_ratio_at_SP2(self, **keywords: Unpack[Keywords]) -> One:
        """Hill ratio at a Practical Salinity of 2, with no units.

        A function of t. It is computed by ``gsw.Hill_ratio_at_SP2``.

        Examples
        --------
        >>> result = ds.teos.Hill_ratio_at_SP2()
        """
    def t90_from_t68(self, *, t68: Input, **keywords: Unpack[Keywords]) -> One:
        """Temperature on the ITS-90 scale, in degree_C.

        It is computed by ``gsw.t90_from_t68``.

        Parameters
        ----------
        t68
            Temperature on the IPTS-68 scale, in degC.

        Examples
        --------
        >>> result = ds.teos.t90_from_t68(t68=10)
        """
    def spiciness0(self, **keywords: Unpack[Keywords]) -> One:
        """Spiciness at 0 dbar, in kg m-3.

        A function of SA, CT. It is computed by ``gsw.spiciness0``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.spiciness0()
        """
    def spiciness1(self, **keywords: Unpack[Keywords]) -> One:
        """Spiciness at 1000 dbar, in kg m-3.

        A function of SA, CT. It is computed by ``gsw.spiciness1``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.spiciness1()
        """
    def spiciness2(self, **keywords: Unpack[Keywords]) -> One:
        """Spiciness at 2000 dbar, in kg m-3.

        A function of SA, CT. It is computed by ``gsw.spiciness2``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.spiciness2()
        """
    def O2sol(self, **keywords: Unpack[Keywords]) -> One:
        """Oxygen concentration in equilibrium with air, in umol kg-1.

        A function of SA, CT, p, lon, lat. It is computed by ``gsw.O2sol``.

        Examples
        --------
        >>> result = ds.teos.O2sol()
        """
    def O2sol_SP_pt(self, **keywords: Unpack[Keywords]) -> One:
        """Oxygen concentration in equilibrium with air, in umol kg-1.

        A function of SP, pt. It is computed by ``gsw.O2sol_SP_pt``.

        Examples
        --------
        >>> result = ds.teos.O2sol_SP_pt()
        """
    def cp_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Isobaric heat capacity, in J kg-1 K-1.

        A function of SA, t, p. It is computed by ``gsw.cp_t_exact``. Its equation of state is
        always 'exact'.

        Examples
        --------
        >>> result = ds.teos.cp_t_exact()
        """
    def adiabatic_lapse_rate_from_CT(self, **keywords: Unpack[Keywords]) -> One:
        """Adiabatic lapse rate, in K Pa-1.

        A function of SA, CT, p. It is computed by ``gsw.adiabatic_lapse_rate_from_CT``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.adiabatic_lapse_rate_from_CT()
        """
    def chem_potential_water_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Chemical potential of water in seawater, in J g-1.

        A function of SA, t, p. It is computed by ``gsw.chem_potential_water_t_exact``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.chem_potential_water_t_exact()
        """
    def t_deriv_chem_potential_water_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Temperature derivative of the chemical potential of water in seawater, in J g-1 K-1.

        A function of SA, t, p. It is computed by ``gsw.t_deriv_chem_potential_water_t_exact``.
        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.t_deriv_chem_potential_water_t_exact()
        """
    def dilution_coefficient_t_exact(self, **keywords: Unpack[Keywords]) -> One:
        """Dilution coefficient, in J g-1.

        A function of SA, t, p. It is computed by ``gsw.dilution_coefficient_t_exact``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.dilution_coefficient_t_exact()
        """
    def latentheat_evap_CT(self, **keywords: Unpack[Keywords]) -> One:
        """Latent heat of evaporation at the surface, in J kg-1.

        A function of SA, CT. It is computed by ``gsw.latentheat_evap_CT``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.latentheat_evap_CT()
        """
    def latentheat_evap_t(self, **keywords: Unpack[Keywords]) -> One:
        """Latent heat of evaporation at the surface, in J kg-1.

        A function of SA, t. It is computed by ``gsw.latentheat_evap_t``. Its equation of state
        is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.latentheat_evap_t()
        """
    def latentheat_melting(self, **keywords: Unpack[Keywords]) -> One:
        """Latent heat of melting of ice into seawater, in J kg-1.

        A function of SA, p. It is computed by ``gsw.latentheat_melting``. Its equation of state
        is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.latentheat_melting()
        """
    def CT_maxdensity(self, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature of maximum density, in degree_C.

        A function of SA, p. It is computed by ``gsw.CT_maxdensity``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.CT_maxdensity()
        """
    def CT_from_enthalpy(self, *, h: Input, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature of water with the given enthalpy, in degree_C.

        A function of SA, p. It is computed by ``gsw.CT_from_enthalpy``. Its equation of state
        is always '75term'.

        Parameters
        ----------
        h
            Specific enthalpy, in J/kg.

        Examples
        --------
        >>> result = ds.teos.CT_from_enthalpy(h=70000)
        """
    def CT_from_enthalpy_exact(self, *, h: Input, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature of water with the given enthalpy, in degree_C.

        A function of SA, p. It is computed by ``gsw.CT_from_enthalpy_exact``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        h
            Specific enthalpy, in J/kg.

        Examples
        --------
        >>> result = ds.teos.CT_from_enthalpy_exact(h=70000)
        """
    def CT_from_entropy(self, *, entropy: Input, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature of water with the given entropy, in degree_C.

        A function of SA. It is computed by ``gsw.CT_from_entropy``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        entropy
            Specific entropy, in J/kg/K.

        Examples
        --------
        >>> result = ds.teos.CT_from_entropy(entropy=100)
        """
    def pt_from_entropy(self, *, entropy: Input, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature of water with the given entropy, in degree_C.

        A function of SA. It is computed by ``gsw.pt_from_entropy``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        entropy
            Specific entropy, in J/kg/K.

        Examples
        --------
        >>> result = ds.teos.pt_from_entropy(entropy=100)
        """
    def SA_from_rho(self, *, rho: Input, **keywords: Unpack[Keywords]) -> One:
        """Absolute Salinity of water with the given density, in g kg-1.

        A function of CT, p. It is computed by ``gsw.SA_from_rho``. Its equation of state is
        always '75term'.

        Parameters
        ----------
        rho
            In situ density, in kg/m^3.

        Examples
        --------
        >>> result = ds.teos.SA_from_rho(rho=1027)
        """
    def CT_from_rho(self, *, rho: Input, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``CT_from_rho``: Conservative Temperature of water with the given density, in degree_C
        - ``CT_multiple``: second Conservative Temperature with the given density, where there
          is one, in degree_C

        A function of SA, p. It is computed by ``gsw.CT_from_rho``. Its equation of state is
        always '75term'.

        Parameters
        ----------
        rho
            In situ density, in kg/m^3.

        Examples
        --------
        >>> result = ds.teos.CT_from_rho(rho=1027)
        """
    def enthalpy_SSO_0(self, **keywords: Unpack[Keywords]) -> One:
        """Specific enthalpy of standard seawater at 0 degree_C, in J kg-1.

        A function of p. It is computed by ``gsw.enthalpy_SSO_0``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_SSO_0()
        """
    def specvol_SSO_0(self, **keywords: Unpack[Keywords]) -> One:
        """Specific volume of standard seawater at 0 degree_C, in m3 kg-1.

        A function of p. It is computed by ``gsw.specvol_SSO_0``. Its equation of state is
        always '75term'.

        Examples
        --------
        >>> result = ds.teos.specvol_SSO_0()
        """
    def entropy_part(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy without the terms in salinity alone, in J kg-1 K-1.

        A function of SA, t, p. It is computed by ``gsw.entropy_part``. Its equation of state is
        always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_part()
        """
    def entropy_part_zerop(self, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy at 0 dbar without the terms in salinity alone, in J kg-1 K-1.

        A function of SA, pt. It is computed by ``gsw.entropy_part_zerop``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_part_zerop()
        """
    def gibbs_pt0_pt0(self, **keywords: Unpack[Keywords]) -> One:
        """Second temperature derivative of the Gibbs function at 0 dbar, in J kg-1 K-2.

        A function of SA, pt. It is computed by ``gsw.gibbs_pt0_pt0``. Its equation of state is
        always 'exact'.

        Examples
        --------
        >>> result = ds.teos.gibbs_pt0_pt0()
        """
    def CT_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``CT_SA``: derivative of CT with respect to SA at constant pt, in K kg g-1
        - ``CT_pt``: derivative of CT with respect to pt, with no units

        A function of SA, pt. It is computed by ``gsw.CT_first_derivatives``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT_first_derivatives()
        """
    def CT_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``CT_SA_SA``: derivative of CT with respect to SA and SA at constant pt, in K kg2 g-2
        - ``CT_SA_pt``: derivative of CT with respect to SA and pt, in kg g-1
        - ``CT_pt_pt``: derivative of CT with respect to pt and pt, in K-1

        A function of SA, pt. It is computed by ``gsw.CT_second_derivatives``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT_second_derivatives()
        """
    def CT_first_derivatives_wrt_t_exact(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``CT_SA_wrt_t``: derivative of CT with respect to SA at constant t, in K kg g-1
        - ``CT_T_wrt_t``: derivative of CT with respect to t, with no units
        - ``CT_P_wrt_t``: derivative of CT with respect to P at constant t, in K Pa-1

        A function of SA, t, p. It is computed by ``gsw.CT_first_derivatives_wrt_t_exact``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.CT_first_derivatives_wrt_t_exact()
        """
    def pt_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``pt_SA``: derivative of pt with respect to SA, in K kg g-1
        - ``pt_CT``: derivative of pt with respect to CT, with no units

        A function of SA, CT. It is computed by ``gsw.pt_first_derivatives``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pt_first_derivatives()
        """
    def pt_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``pt_SA_SA``: derivative of pt with respect to SA and SA, in K kg2 g-2
        - ``pt_SA_CT``: derivative of pt with respect to SA and CT, in kg g-1
        - ``pt_CT_CT``: derivative of pt with respect to CT and CT, in K-1

        A function of SA, CT. It is computed by ``gsw.pt_second_derivatives``. Its equation of
        state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pt_second_derivatives()
        """
    def entropy_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``eta_SA``: derivative of specific entropy with respect to SA, in J g-1 K-1
        - ``eta_CT``: derivative of specific entropy with respect to CT, in J kg-1 K-2

        A function of SA, CT. It is computed by ``gsw.entropy_first_derivatives``. Its equation
        of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_first_derivatives()
        """
    def entropy_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``eta_SA_SA``: derivative of specific entropy with respect to SA and SA, in J kg g-2
          K-1
        - ``eta_SA_CT``: derivative of specific entropy with respect to SA and CT, in J g-1 K-2
        - ``eta_CT_CT``: derivative of specific entropy with respect to CT and CT, in J kg-1 K-3

        A function of SA, CT. It is computed by ``gsw.entropy_second_derivatives``. Its equation
        of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.entropy_second_derivatives()
        """
    def enthalpy_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``h_SA``: derivative of specific enthalpy with respect to SA, in J g-1
        - ``h_CT``: derivative of specific enthalpy with respect to CT, in J kg-1 K-1

        A function of SA, CT, p. It is computed by ``gsw.enthalpy_first_derivatives``. Its
        equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_first_derivatives()
        """
    def enthalpy_first_derivatives_CT_exact(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``h_SA``: derivative of specific enthalpy with respect to SA, in J g-1
        - ``h_CT``: derivative of specific enthalpy with respect to CT, in J kg-1 K-1

        A function of SA, CT, p. It is computed by ``gsw.enthalpy_first_derivatives_CT_exact``.
        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_first_derivatives_CT_exact()
        """
    def enthalpy_second_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``h_SA_SA``: derivative of specific enthalpy with respect to SA and SA, in J kg g-2
        - ``h_SA_CT``: derivative of specific enthalpy with respect to SA and CT, in J g-1 K-1
        - ``h_CT_CT``: derivative of specific enthalpy with respect to CT and CT, in J kg-1 K-2

        A function of SA, CT, p. It is computed by ``gsw.enthalpy_second_derivatives``. Its
        equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_second_derivatives()
        """
    def enthalpy_second_derivatives_CT_exact(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``h_SA_SA``: derivative of specific enthalpy with respect to SA and SA, in J kg g-2
        - ``h_SA_CT``: derivative of specific enthalpy with respect to SA and CT, in J g-1 K-1
        - ``h_CT_CT``: derivative of specific enthalpy with respect to CT and CT, in J kg-1 K-2

        A function of SA, CT, p. It is computed by ``gsw.enthalpy_second_derivatives_CT_exact``.
        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.enthalpy_second_derivatives_CT_exact()
        """
    def rho_first_derivatives_wrt_enthalpy(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``rho_SA_wrt_h``: derivative of density with respect to SA at constant enthalpy, in
          kg2 m-3 g-1
        - ``rho_h``: derivative of density with respect to enthalpy, in kg2 m-3 J-1

        A function of SA, CT, p. It is computed by ``gsw.rho_first_derivatives_wrt_enthalpy``.
        Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.rho_first_derivatives_wrt_enthalpy()
        """
    def rho_second_derivatives_wrt_enthalpy(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``rho_SA_SA_wrt_h``: derivative of density with respect to SA and SA at constant
          enthalpy, in kg3 m-3 g-2
        - ``rho_SA_h``: derivative of density with respect to SA and enthalpy, in kg3 m-3 g-1
          J-1
        - ``rho_h_h``: derivative of density with respect to enthalpy and enthalpy, in kg3 m-3
          J-2

        A function of SA, CT, p. It is computed by ``gsw.rho_second_derivatives_wrt_enthalpy``.
        Its equation of state is always '75term'.

        Examples
        --------
        >>> result = ds.teos.rho_second_derivatives_wrt_enthalpy()
        """
    def specvol_first_derivatives_wrt_enthalpy(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``v_SA_wrt_h``: derivative of specific volume with respect to SA at constant enthalpy,
          in m3 g-1
        - ``v_h``: derivative of specific volume with respect to enthalpy, in m3 J-1

        A function of SA, CT, p. It is computed by
        ``gsw.specvol_first_derivatives_wrt_enthalpy``. Its equation of state is always
        '75term'.

        Examples
        --------
        >>> result = ds.teos.specvol_first_derivatives_wrt_enthalpy()
        """
    def specvol_second_derivatives_wrt_enthalpy(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``v_SA_SA_wrt_h``: derivative of specific volume with respect to SA and SA at constant
          enthalpy, in m3 kg g-2
        - ``v_SA_h``: derivative of specific volume with respect to SA and enthalpy, in m3 kg
          g-1 J-1
        - ``v_h_h``: derivative of specific volume with respect to enthalpy and enthalpy, in m3
          kg J-2

        A function of SA, CT, p. It is computed by
        ``gsw.specvol_second_derivatives_wrt_enthalpy``. Its equation of state is always
        '75term'.

        Examples
        --------
        >>> result = ds.teos.specvol_second_derivatives_wrt_enthalpy()
        """
    def CT_freezing(self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]) -> One:
        """Conservative Temperature at which the water freezes, in degree_C.

        A function of SA, p. It is computed by ``gsw.CT_freezing``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.CT_freezing()
        """
    def CT_freezing_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Conservative Temperature at which the water freezes, by a polynomial fit, in degree_C.

        A function of SA, p. It is computed by ``gsw.CT_freezing_poly``. Its equation of state
        is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.CT_freezing_poly()
        """
    def t_freezing(self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]) -> One:
        """In situ temperature at which the water freezes, in degree_C.

        A function of SA, p. It is computed by ``gsw.t_freezing``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.t_freezing()
        """
    def t_freezing_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """In situ temperature at which the water freezes, by a polynomial fit, in degree_C.

        A function of SA, p. It is computed by ``gsw.t_freezing_poly``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.t_freezing_poly()
        """
    def SA_freezing_from_CT(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Absolute Salinity at which water of this temperature freezes, in g kg-1.

        A function of CT, p. It is computed by ``gsw.SA_freezing_from_CT``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.SA_freezing_from_CT()
        """
    def SA_freezing_from_CT_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Absolute Salinity at which water of this temperature freezes, by a polynomial fit, in g
        kg-1.

        A function of CT, p. It is computed by ``gsw.SA_freezing_from_CT_poly``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.SA_freezing_from_CT_poly()
        """
    def SA_freezing_from_t(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Absolute Salinity at which water of this temperature freezes, in g kg-1.

        A function of t, p. It is computed by ``gsw.SA_freezing_from_t``. Its equation of state
        is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.SA_freezing_from_t()
        """
    def SA_freezing_from_t_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Absolute Salinity at which water of this temperature freezes, by a polynomial fit, in g
        kg-1.

        A function of t, p. It is computed by ``gsw.SA_freezing_from_t_poly``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.SA_freezing_from_t_poly()
        """
    def pressure_freezing_CT(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Sea pressure at which the water freezes, in dbar.

        A function of SA, CT. It is computed by ``gsw.pressure_freezing_CT``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.pressure_freezing_CT()
        """
    def CT_freezing_first_derivatives(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``CTfreezing_SA``: derivative of the freezing CT with respect to SA, in K kg g-1
        - ``CTfreezing_P``: derivative of the freezing CT with respect to P, in K Pa-1

        A function of SA, p. It is computed by ``gsw.CT_freezing_first_derivatives``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.CT_freezing_first_derivatives()
        """
    def CT_freezing_first_derivatives_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``CTfreezing_SA``: derivative of the freezing CT with respect to SA, by a polynomial
          fit, in K kg g-1
        - ``CTfreezing_P``: derivative of the freezing CT with respect to P, by a polynomial
          fit, in K Pa-1

        A function of SA, p. It is computed by ``gsw.CT_freezing_first_derivatives_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.CT_freezing_first_derivatives_poly()
        """
    def t_freezing_first_derivatives(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``tfreezing_SA``: derivative of the freezing temperature with respect to SA, in K kg
          g-1
        - ``tfreezing_P``: derivative of the freezing temperature with respect to P, in K Pa-1

        A function of SA, p. It is computed by ``gsw.t_freezing_first_derivatives``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.t_freezing_first_derivatives()
        """
    def t_freezing_first_derivatives_poly(
        self, *, saturation_fraction: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``tfreezing_SA``: derivative of the freezing temperature with respect to SA, by a
          polynomial fit, in K kg g-1
        - ``tfreezing_P``: derivative of the freezing temperature with respect to P, by a
          polynomial fit, in K Pa-1

        A function of SA, p. It is computed by ``gsw.t_freezing_first_derivatives_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        saturation_fraction
            Saturation fraction of dissolved air.

        Examples
        --------
        >>> result = ds.teos.t_freezing_first_derivatives_poly()
        """
    def pot_enthalpy_ice_freezing(self, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy of ice at the water's freezing point, in J kg-1.

        A function of SA, p. It is computed by ``gsw.pot_enthalpy_ice_freezing``. Its equation
        of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_ice_freezing()
        """
    def pot_enthalpy_ice_freezing_poly(self, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy of ice at the water's freezing point, by a polynomial fit, in J kg-1.

        A function of SA, p. It is computed by ``gsw.pot_enthalpy_ice_freezing_poly``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_ice_freezing_poly()
        """
    def pot_enthalpy_ice_freezing_first_derivatives(self, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``pot_enthalpy_ice_freezing_SA``: derivative of the potential enthalpy of freezing ice
          with respect to SA, in J g-1
        - ``pot_enthalpy_ice_freezing_P``: derivative of the potential enthalpy of freezing ice
          with respect to P, in J kg-1 Pa-1

        A function of SA, p. It is computed by
        ``gsw.pot_enthalpy_ice_freezing_first_derivatives``. Its equation of state is always
        'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_ice_freezing_first_derivatives()
        """
    def pot_enthalpy_ice_freezing_first_derivatives_poly(
        self, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``pot_enthalpy_ice_freezing_SA``: derivative of the potential enthalpy of freezing ice
          with respect to SA, by a polynomial fit, in J g-1
        - ``pot_enthalpy_ice_freezing_P``: derivative of the potential enthalpy of freezing ice
          with respect to P, by a polynomial fit, in J kg-1 Pa-1

        A function of SA, p. It is computed by
        ``gsw.pot_enthalpy_ice_freezing_first_derivatives_poly``. Its equation of state is
        always 'exact'.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_ice_freezing_first_derivatives_poly()
        """
    def rho_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Density of ice, in kg m-3.

        A function of p. It is computed by ``gsw.rho_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.rho_ice(t_Ih=-5)
        """
    def specvol_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Specific volume of ice, in m3 kg-1.

        A function of p. It is computed by ``gsw.specvol_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.specvol_ice(t_Ih=-5)
        """
    def alpha_wrt_t_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Thermal expansion coefficient of ice, in K-1.

        A function of p. It is computed by ``gsw.alpha_wrt_t_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.alpha_wrt_t_ice(t_Ih=-5)
        """
    def pressure_coefficient_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Pressure coefficient of ice, in Pa K-1.

        A function of p. It is computed by ``gsw.pressure_coefficient_ice``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.pressure_coefficient_ice(t_Ih=-5)
        """
    def sound_speed_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Speed of compression waves in ice, in m s-1.

        A function of p. It is computed by ``gsw.sound_speed_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.sound_speed_ice(t_Ih=-5)
        """
    def kappa_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Isentropic compressibility of ice, in Pa-1.

        A function of p. It is computed by ``gsw.kappa_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.kappa_ice(t_Ih=-5)
        """
    def kappa_const_t_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Isothermal compressibility of ice, in Pa-1.

        A function of p. It is computed by ``gsw.kappa_const_t_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.kappa_const_t_ice(t_Ih=-5)
        """
    def internal_energy_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Specific internal energy of ice, in J kg-1.

        A function of p. It is computed by ``gsw.internal_energy_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.internal_energy_ice(t_Ih=-5)
        """
    def enthalpy_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Specific enthalpy of ice, in J kg-1.

        A function of p. It is computed by ``gsw.enthalpy_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.enthalpy_ice(t_Ih=-5)
        """
    def entropy_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Specific entropy of ice, in J kg-1 K-1.

        A function of p. It is computed by ``gsw.entropy_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.entropy_ice(t_Ih=-5)
        """
    def cp_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Isobaric heat capacity of ice, in J kg-1 K-1.

        A function of p. It is computed by ``gsw.cp_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.cp_ice(t_Ih=-5)
        """
    def chem_potential_water_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Chemical potential of water in ice, in J kg-1.

        A function of p. It is computed by ``gsw.chem_potential_water_ice``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.chem_potential_water_ice(t_Ih=-5)
        """
    def Helmholtz_energy_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Helmholtz energy of ice, in J kg-1.

        A function of p. It is computed by ``gsw.Helmholtz_energy_ice``. Its equation of state
        is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.Helmholtz_energy_ice(t_Ih=-5)
        """
    def adiabatic_lapse_rate_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Adiabatic lapse rate of ice, in K Pa-1.

        A function of p. It is computed by ``gsw.adiabatic_lapse_rate_ice``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.adiabatic_lapse_rate_ice(t_Ih=-5)
        """
    def pt0_from_t_ice(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Potential temperature of ice at 0 dbar, in degree_C.

        A function of p. It is computed by ``gsw.pt0_from_t_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.pt0_from_t_ice(t_Ih=-5)
        """
    def pt_from_t_ice(
        self, *, t_Ih: Input, p_ref: Input = 0.0, **keywords: Unpack[Keywords]
    ) -> One:
        """Potential temperature of ice, in degree_C.

        A function of p. It is computed by ``gsw.pt_from_t_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.
        p_ref
            Reference pressure, in dbar.

        Examples
        --------
        >>> result = ds.teos.pt_from_t_ice(t_Ih=-5)
        """
    def t_from_pt0_ice(self, *, pt0_ice: Input, **keywords: Unpack[Keywords]) -> One:
        """In situ temperature of ice, in degree_C.

        A function of p. It is computed by ``gsw.t_from_pt0_ice``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        pt0_ice
            Potential temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.t_from_pt0_ice(pt0_ice=-5)
        """
    def pot_enthalpy_from_pt_ice(self, *, pt0_ice: Input, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy of ice, in J kg-1.

        It is computed by ``gsw.pot_enthalpy_from_pt_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        pt0_ice
            Potential temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_from_pt_ice(pt0_ice=-5)
        """
    def pot_enthalpy_from_pt_ice_poly(self, *, pt0_ice: Input, **keywords: Unpack[Keywords]) -> One:
        """Potential enthalpy of ice, by a polynomial fit, in J kg-1.

        It is computed by ``gsw.pot_enthalpy_from_pt_ice_poly``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        pt0_ice
            Potential temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.pot_enthalpy_from_pt_ice_poly(pt0_ice=-5)
        """
    def pt_from_pot_enthalpy_ice(
        self, *, pot_enthalpy_ice: Input, **keywords: Unpack[Keywords]
    ) -> One:
        """Potential temperature of ice at 0 dbar, in degree_C.

        It is computed by ``gsw.pt_from_pot_enthalpy_ice``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        pot_enthalpy_ice
            Potential enthalpy of the ice, in J/kg.

        Examples
        --------
        >>> result = ds.teos.pt_from_pot_enthalpy_ice(pot_enthalpy_ice=-345000)
        """
    def pt_from_pot_enthalpy_ice_poly(
        self, *, pot_enthalpy_ice: Input, **keywords: Unpack[Keywords]
    ) -> One:
        """Potential temperature of ice at 0 dbar, by a polynomial fit, in degree_C.

        It is computed by ``gsw.pt_from_pot_enthalpy_ice_poly``. Its equation of state is always
        'exact'.

        Parameters
        ----------
        pot_enthalpy_ice
            Potential enthalpy of the ice, in J/kg.

        Examples
        --------
        >>> result = ds.teos.pt_from_pot_enthalpy_ice_poly(pot_enthalpy_ice=-345000)
        """
    def gibbs_ice_part_t(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Part of the temperature derivative of the Gibbs function of ice, in J kg-1 K-1.

        A function of p. It is computed by ``gsw.gibbs_ice_part_t``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.gibbs_ice_part_t(t_Ih=-5)
        """
    def gibbs_ice_pt0(self, *, pt0_ice: Input, **keywords: Unpack[Keywords]) -> One:
        """Part of the temperature derivative of the Gibbs function of ice at 0 dbar, in J kg-1
        K-1.

        It is computed by ``gsw.gibbs_ice_pt0``. Its equation of state is always 'exact'.

        Parameters
        ----------
        pt0_ice
            Potential temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.gibbs_ice_pt0(pt0_ice=-5)
        """
    def gibbs_ice_pt0_pt0(self, *, pt0_ice: Input, **keywords: Unpack[Keywords]) -> One:
        """Second temperature derivative of the Gibbs function of ice at 0 dbar, in J kg-1 K-2.

        It is computed by ``gsw.gibbs_ice_pt0_pt0``. Its equation of state is always 'exact'.

        Parameters
        ----------
        pt0_ice
            Potential temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.gibbs_ice_pt0_pt0(pt0_ice=-5)
        """
    def melting_ice_SA_CT_ratio(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as ice melts into the water, in g kg-1 K-1.

        A function of SA, CT, p. It is computed by ``gsw.melting_ice_SA_CT_ratio``. Its equation
        of state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_ice_SA_CT_ratio(t_Ih=-5)
        """
    def melting_ice_SA_CT_ratio_poly(self, *, t_Ih: Input, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as ice melts into the water, by a polynomial fit, in g
        kg-1 K-1.

        A function of SA, CT, p. It is computed by ``gsw.melting_ice_SA_CT_ratio_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_ice_SA_CT_ratio_poly(t_Ih=-5)
        """
    def melting_ice_equilibrium_SA_CT_ratio(self, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as ice melts at the freezing point, in g kg-1 K-1.

        A function of SA, p. It is computed by ``gsw.melting_ice_equilibrium_SA_CT_ratio``. Its
        equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.melting_ice_equilibrium_SA_CT_ratio()
        """
    def melting_ice_equilibrium_SA_CT_ratio_poly(self, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as ice melts at the freezing point, by a polynomial fit,
        in g kg-1 K-1.

        A function of SA, p. It is computed by ``gsw.melting_ice_equilibrium_SA_CT_ratio_poly``.
        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.melting_ice_equilibrium_SA_CT_ratio_poly()
        """
    def melting_seaice_SA_CT_ratio(
        self, *, SA_seaice: Input, t_seaice: Input, **keywords: Unpack[Keywords]
    ) -> One:
        """Change of SA over change of CT as sea ice melts into the water, in g kg-1 K-1.

        A function of SA, CT, p. It is computed by ``gsw.melting_seaice_SA_CT_ratio``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        SA_seaice
            Absolute Salinity of the sea ice, in g/kg.
        t_seaice
            In situ temperature of the sea ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_seaice_SA_CT_ratio(SA_seaice=5, t_seaice=-10)
        """
    def melting_seaice_SA_CT_ratio_poly(
        self, *, SA_seaice: Input, t_seaice: Input, **keywords: Unpack[Keywords]
    ) -> One:
        """Change of SA over change of CT as sea ice melts into the water, by a polynomial fit, in
        g kg-1 K-1.

        A function of SA, CT, p. It is computed by ``gsw.melting_seaice_SA_CT_ratio_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        SA_seaice
            Absolute Salinity of the sea ice, in g/kg.
        t_seaice
            In situ temperature of the sea ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_seaice_SA_CT_ratio_poly(SA_seaice=5, t_seaice=-10)
        """
    def melting_seaice_equilibrium_SA_CT_ratio(self, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as sea ice melts at the freezing point, in g kg-1 K-1.

        A function of SA, p. It is computed by ``gsw.melting_seaice_equilibrium_SA_CT_ratio``.
        Its equation of state is always 'exact'.

        Examples
        --------
        >>> result = ds.teos.melting_seaice_equilibrium_SA_CT_ratio()
        """
    def melting_seaice_equilibrium_SA_CT_ratio_poly(self, **keywords: Unpack[Keywords]) -> One:
        """Change of SA over change of CT as sea ice melts at the freezing point, by a polynomial
        fit, in g kg-1 K-1.

        A function of SA, p. It is computed by
        ``gsw.melting_seaice_equilibrium_SA_CT_ratio_poly``. Its equation of state is always
        'exact'.

        Examples
        --------
        >>> result = ds.teos.melting_seaice_equilibrium_SA_CT_ratio_poly()
        """
    def melting_ice_into_seawater(
        self, *, w_Ih: Input, t_Ih: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_final``: Absolute Salinity once the ice has melted, in g kg-1
        - ``CT_final``: Conservative Temperature once the ice has melted, in degree_C
        - ``w_Ih_final``: mass fraction of ice that remains, with no units

        A function of SA, CT, p. It is computed by ``gsw.melting_ice_into_seawater``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        w_Ih
            Mass fraction of ice.
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_ice_into_seawater(w_Ih=0.01, t_Ih=-5)
        """
    def melting_seaice_into_seawater(
        self, *, w_seaice: Input, SA_seaice: Input, t_seaice: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_final``: Absolute Salinity once the sea ice has melted, in g kg-1
        - ``CT_final``: Conservative Temperature once the sea ice has melted, in degree_C

        A function of SA, CT, p. It is computed by ``gsw.melting_seaice_into_seawater``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        w_seaice
            Mass fraction of sea ice.
        SA_seaice
            Absolute Salinity of the sea ice, in g/kg.
        t_seaice
            In situ temperature of the sea ice, in degC.

        Examples
        --------
        >>> result = ds.teos.melting_seaice_into_seawater(
        ...     w_seaice=0.01, SA_seaice=5, t_seaice=-10)
        """
    def ice_fraction_to_freeze_seawater(
        self, *, t_Ih: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_freeze``: Absolute Salinity once melting ice has cooled the water to freezing, in
          g kg-1
        - ``CT_freeze``: Conservative Temperature once melting ice has cooled the water to
          freezing, in degree_C
        - ``w_Ih``: mass fraction of ice that cools the water to freezing, with no units

        A function of SA, CT, p. It is computed by ``gsw.ice_fraction_to_freeze_seawater``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.

        Examples
        --------
        >>> result = ds.teos.ice_fraction_to_freeze_seawater(t_Ih=-5)
        """
    def seaice_fraction_to_freeze_seawater(
        self, *, SA_seaice: Input, t_seaice: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_freeze``: Absolute Salinity once melting sea ice has cooled the water to
          freezing, in g kg-1
        - ``CT_freeze``: Conservative Temperature once melting sea ice has cooled the water to
          freezing, in degree_C
        - ``w_seaice``: mass fraction of sea ice that cools the water to freezing, with no units

        A function of SA, CT, p. It is computed by ``gsw.seaice_fraction_to_freeze_seawater``.
        Its equation of state is always 'exact'.

        Parameters
        ----------
        SA_seaice
            Absolute Salinity of the sea ice, in g/kg.
        t_seaice
            In situ temperature of the sea ice, in degC.

        Examples
        --------
        >>> result = ds.teos.seaice_fraction_to_freeze_seawater(SA_seaice=5, t_seaice=-10)
        """
    def frazil_properties(
        self, *, SA_bulk: Input, h_bulk: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_final``: Absolute Salinity of the water in equilibrium with frazil, in g kg-1
        - ``CT_final``: Conservative Temperature of the water in equilibrium with frazil, in
          degree_C
        - ``w_Ih_final``: mass fraction of frazil in equilibrium, with no units

        A function of p. It is computed by ``gsw.frazil_properties``. Its equation of state is
        always 'exact'.

        Parameters
        ----------
        SA_bulk
            Absolute Salinity of the mixture of seawater and ice, in g/kg.
        h_bulk
            Specific enthalpy of the mixture, in J/kg.

        Examples
        --------
        >>> result = ds.teos.frazil_properties(SA_bulk=34, h_bulk=-20000)
        """
    def frazil_properties_potential(
        self, *, SA_bulk: Input, h_pot_bulk: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_final``: Absolute Salinity of the water in equilibrium with frazil, in g kg-1
        - ``CT_final``: Conservative Temperature of the water in equilibrium with frazil, in
          degree_C
        - ``w_Ih_final``: mass fraction of frazil in equilibrium, with no units

        A function of p. It is computed by ``gsw.frazil_properties_potential``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        SA_bulk
            Absolute Salinity of the mixture of seawater and ice, in g/kg.
        h_pot_bulk
            Potential enthalpy of the mixture, in J/kg.

        Examples
        --------
        >>> result = ds.teos.frazil_properties_potential(SA_bulk=34, h_pot_bulk=-20000)
        """
    def frazil_properties_potential_poly(
        self, *, SA_bulk: Input, h_pot_bulk: Input, **keywords: Unpack[Keywords]
    ) -> Several:
        """Several results together.

        - ``SA_final``: Absolute Salinity of the water in equilibrium with frazil, by a
          polynomial fit, in g kg-1
        - ``CT_final``: Conservative Temperature of the water in equilibrium with frazil, by a
          polynomial fit, in degree_C
        - ``w_Ih_final``: mass fraction of frazil in equilibrium, by a polynomial fit, with no
          units

        A function of p. It is computed by ``gsw.frazil_properties_potential_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        SA_bulk
            Absolute Salinity of the mixture of seawater and ice, in g/kg.
        h_pot_bulk
            Potential enthalpy of the mixture, in J/kg.

        Examples
        --------
        >>> result = ds.teos.frazil_properties_potential_poly(SA_bulk=34, h_pot_bulk=-20000)
        """
    def frazil_ratios_adiabatic(self, *, w_Ih: Input, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``dSA_dCT_frazil``: change of SA over change of CT as frazil forms adiabatically, in g
          kg-1 K-1
        - ``dSA_dP_frazil``: change of SA over change of P as frazil forms adiabatically, in g
          kg-1 Pa-1
        - ``dCT_dP_frazil``: change of CT over change of P as frazil forms adiabatically, in K
          Pa-1

        A function of SA, p. It is computed by ``gsw.frazil_ratios_adiabatic``. Its equation of
        state is always 'exact'.

        Parameters
        ----------
        w_Ih
            Mass fraction of ice.

        Examples
        --------
        >>> result = ds.teos.frazil_ratios_adiabatic(w_Ih=0.01)
        """
    def frazil_ratios_adiabatic_poly(self, *, w_Ih: Input, **keywords: Unpack[Keywords]) -> Several:
        """Several results together.

        - ``dSA_dCT_frazil``: change of SA over change of CT as frazil forms adiabatically, by a
          polynomial fit, in g kg-1 K-1
        - ``dSA_dP_frazil``: change of SA over change of P as frazil forms adiabatically, by a
          polynomial fit, in g kg-1 Pa-1
        - ``dCT_dP_frazil``: change of CT over change of P as frazil forms adiabatically, by a
          polynomial fit, in K Pa-1

        A function of SA, p. It is computed by ``gsw.frazil_ratios_adiabatic_poly``. Its
        equation of state is always 'exact'.

        Parameters
        ----------
        w_Ih
            Mass fraction of ice.

        Examples
        --------
        >>> result = ds.teos.frazil_ratios_adiabatic_poly(w_Ih=0.01)
        """
    def gibbs(self, *, ns: int = 0, nt: int = 0, np: int = 0, **keywords: Unpack[Keywords]) -> One:
        """Gibbs function of seawater, in J kg-1.

        A function of SA, t, p. Its equation of state is always 'exact'.

        Parameters
        ----------
        ns
            Order of the derivative by SA.
        nt
            Order of the derivative by t.
        np
            Order of the derivative by P.

        Examples
        --------
        >>> result = ds.teos.gibbs()
        """
    def gibbs_ice(
        self, *, t_Ih: Input, nt: int = 0, np: int = 0, **keywords: Unpack[Keywords]
    ) -> One:
        """Gibbs function of ice, in J kg-1.

        A function of p. Its equation of state is always 'exact'.

        Parameters
        ----------
        t_Ih
            In situ temperature of the ice, in degC.
        nt
            Order of the derivative by t.
        np
            Order of the derivative by P.

        Examples
        --------
        >>> result = ds.teos.gibbs_ice(t_Ih=-5)
        """
