"""The methods for water columns."""

from collections.abc import Hashable
from typing import Any, Literal, Unpack

from xteos.accessor.base import Base, Input, Keywords, One, Several
from xteos.kernels.constants import SSO

Interp = Literal["pchip", "linear", "mrst"]


class ColumnMethods(Base[One, Several]):
    def thickness(self, **keywords: Unpack[Keywords]) -> One:
        """The thickness of each cell, in m.

        It comes from interfaces, a thickness variable or CF bounds. Fixed levels are cut short
        by MITgcm's ``hFacC`` or by the sea floor, where the dataset has either.

        Examples
        --------
        >>> layered = ds.assign(dz=("level", [10.0] * 45, {"units": "m"}))
        >>> float(layered.teos.thickness().sum())
        450.0
        """
        return self._one("thickness", keywords)

    def Nsquared(
        self,
        *,
        at: Literal["midpoints", "levels"] = "midpoints",
        sort: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The square of the buoyancy frequency, N² = g² ρ (β ΔSA − α ΔΘ) / ΔP, in 1/s².

        The differences are between neighbouring levels, and equal pressures give NaN. Gravity is
        local where the latitude is known, and otherwise 9.7963 m/s².

        Parameters
        ----------
        at
            ``"midpoints"`` puts the result along a new dimension ``<dim>_mid``, with a coordinate
            ``p_mid``. ``"levels"`` interpolates it in pressure to the data's own levels.
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> ds.teos.Nsquared().dims
        ('level_mid', 'cast')
        """
        return self._one("Nsquared", keywords, at=at, sort=sort)

    def Turner_Rsubrho(self, *, sort: bool = False, **keywords: Unpack[Keywords]) -> Several:
        """The Turner angle ``Tu``, in degrees, and the stability ratio ``Rsubrho``, on midpoints.

        Tu = atan2(α Θ_z + β SA_z, α Θ_z − β SA_z) and Rρ = α Θ_z / (β SA_z), which has no units.

        Parameters
        ----------
        sort
            Whether to drop each column's gaps, sort it by pressure and average its ties first.
            Midpoints then run from the top, with NaN after the last. This needs whole columns.

        Examples
        --------
        >>> list(ds.teos.Turner_Rsubrho())
        ['Tu', 'Rsubrho']
        """
        return self._several("Turner_Rsubrho", keywords, sort=sort)

    def dynamic_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Interp = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Dynamic height anomaly Ψ(p) = −∫ δ dP from p_ref to p, in m²/s².

        δ is the standard specific volume anomaly. SA and Θ are interpolated through each column's
        valid samples, sorted by pressure and with ties averaged. A column that does not span
        `p_ref`, or has fewer than two samples, is NaN.

        Parameters
        ----------
        p_ref
            The reference pressure in dbar, one for all columns or one for each; or ``"bottom"``
            for each column's deepest valid sample.
        interp
            ``"pchip"``, ``"linear"``, or ``"mrst"``: the official method, which is run by gsw.
        max_extension
            How far above a column, in dbar, its top sample may be held constant.
        surface
            Whether to return only the map at 0 dbar.

        Examples
        --------
        >>> ds.teos.dynamic_height(p_ref=1000, surface=True).round(2).values
        array([18.61, 16.66,   nan])
        """
        return self._one(
            "dynamic_height",
            keywords,
            p_ref=p_ref,
            interp=interp,
            max_extension=max_extension,
            surface=surface,
        )

    def steric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Interp = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = SSO,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """Steric height anomaly, (Ψ − Ψ of the reference water) / 9.7963 m/s², in m.

        The other parameters are those of `dynamic_height`.

        Parameters
        ----------
        SA_ref, CT_ref
            The reference state in g/kg and °C: numbers, or fields such as a time mean.

        Examples
        --------
        >>> height = ds.teos.steric_height(p_ref=1000, surface=True)
        """
        return self._one(
            "steric_height",
            keywords,
            p_ref=p_ref,
            interp=interp,
            max_extension=max_extension,
            surface=surface,
            SA_ref=SA_ref,
            CT_ref=CT_ref,
        )

    def thermosteric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Interp = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = SSO,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The steric height, in m, of water with the data's Θ and the salinity `SA_ref`.

        The parameters are those of `steric_height`. The two parts add up to the whole but for the
        curvature of the equation of state.

        Examples
        --------
        >>> thermal = ds.teos.thermosteric_height(p_ref=1000, SA_ref=35, CT_ref=5)
        """
        return self._one(
            "thermosteric_height",
            keywords,
            p_ref=p_ref,
            interp=interp,
            max_extension=max_extension,
            surface=surface,
            SA_ref=SA_ref,
            CT_ref=CT_ref,
        )

    def halosteric_height(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Interp = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        SA_ref: Input = SSO,
        CT_ref: Input = 0.0,
        **keywords: Unpack[Keywords],
    ) -> One:
        """The steric height, in m, of water with the data's SA and the temperature `CT_ref`.

        The parameters are those of `steric_height`.

        Examples
        --------
        >>> haline = ds.teos.halosteric_height(p_ref=1000, SA_ref=35, CT_ref=5)
        """
        return self._one(
            "halosteric_height",
            keywords,
            p_ref=p_ref,
            interp=interp,
            max_extension=max_extension,
            surface=surface,
            SA_ref=SA_ref,
            CT_ref=CT_ref,
        )

    def mixed_layer_depth(
        self,
        threshold: Input = 0.03,
        p_ref: Input = 10.0,
        *,
        max_extension: Input = 20.0,
        unstratified: Literal["nan", "bottom"] = "nan",
        **keywords: Unpack[Keywords],
    ) -> One:
        """The depth, in m, at which σ₀ first exceeds its value at `p_ref` by `threshold`.

        σ₀ is interpolated linearly between the valid samples.

        Parameters
        ----------
        threshold
            The rise in σ₀, in kg/m³.
        p_ref
            The pressure to start from, in dbar.
        max_extension
            How far below `p_ref`, in dbar, the top sample may lie and still stand in for it.
        unstratified
            What a column gives if it never crosses the threshold: ``"nan"``, or ``"bottom"`` for
            the depth of its deepest sample.

        Examples
        --------
        >>> depth = ds.teos.mixed_layer_depth(threshold=0.125)
        """
        return self._one(
            "mixed_layer_depth",
            keywords,
            threshold=threshold,
            p_ref=p_ref,
            max_extension=max_extension,
            unstratified=unstratified,
        )

    def geo_strf_dyn_height_pc(self, delta_p: Input = None, **keywords: Unpack[Keywords]) -> One:
        """Dynamic height anomaly of uniform layers relative to the surface, in m²/s².

        This is the exact sum of enthalpy differences, Eqn. (3.32.5) of the TEOS-10 Manual, at the
        layers' midpoints. The coordinate ``p_layer`` gives their pressure.

        Parameters
        ----------
        delta_p
            The layers' thicknesses, in dbar. The default comes from a cell-thickness variable, CF
            bounds or a coordinate of interfaces.

        Examples
        --------
        >>> height = ds.teos.geo_strf_dyn_height_pc(delta_p=10)
        """
        return self._one("geo_strf_dyn_height_pc", keywords, delta_p=delta_p)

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

        φ = ½ ΔP [v(SA, Θ, p) − v(S̃, Θ̃, p)] − 0.225e-15 (Θ − Θ̃) ΔP² + Ψ − h(SSO, 0, p)
        + h(S̃, Θ̃, p) − cp0 Θ̃, where ΔP = 10⁴ (p − p̃) and Ψ is `geo_strf_dyn_height_pc`.

        Parameters
        ----------
        layer
            The layer's position along the vertical dimension. The default is every layer.
        delta_p
            The layers' thicknesses, in dbar. The default comes from a cell-thickness variable, CF
            bounds or a coordinate of interfaces.
        SA_ref, CT_ref, p_ref
            S̃, Θ̃ and p̃. Each defaults to its median over the layer, at each time.

        Examples
        --------
        >>> streamfunction = ds.teos.geo_strf_isopycnal_pc(layer=3, delta_p=10)
        """
        return self._one(
            "geo_strf_isopycnal_pc",
            keywords,
            layer=layer,
            delta_p=delta_p,
            SA_ref=SA_ref,
            CT_ref=CT_ref,
            p_ref=p_ref,
        )

    def geostrophic_velocity(
        self,
        p_ref: Input = 0.0,
        *,
        interp: Interp = "pchip",
        max_extension: Input = 50.0,
        surface: bool = False,
        levels: Any = None,
        along: Hashable | None = None,
        equator: float = 5.0,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """Geostrophic velocity relative to `p_ref`, k × ∇Ψ / f on pressure surfaces, in m/s.

        On a section the result is a DataArray along ``<dim>_mid``, positive to the left of the
        direction in which the stations run. On a regular or curvilinear grid it is a Dataset of
        eastward ``u`` and northward ``v``, by centred differences that wrap where the grid does.
        The other parameters are those of `dynamic_height`.

        Parameters
        ----------
        levels
            The pressures to work on, in dbar. By default each of the data's levels gives one. The
            coordinate ``p_level`` holds them.
        along
            The dimension of the section, to take a grid as a set of sections.
        equator
            Latitudes nearer to the equator than this, in degrees, give NaN.

        Examples
        --------
        >>> ds.teos.geostrophic_velocity(p_ref=100).dims
        ('level', 'cast_mid')
        """
        return self._compute(
            "geostrophic_velocity",
            keywords,
            p_ref=p_ref,
            interp=interp,
            max_extension=max_extension,
            surface=surface,
            levels=levels,
            along=along,
            equator=equator,
        )

    def thermal_wind(
        self,
        *,
        interp: Literal["pchip", "linear"] = "pchip",
        max_extension: Input = 50.0,
        levels: Any = None,
        along: Hashable | None = None,
        equator: float = 5.0,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """The upward shear of geostrophic velocity, (g/f) k × (α ∇Θ − β ∇SA), in 1/s.

        The gradients are on pressure surfaces. On a section the result is a DataArray, and on a
        grid a Dataset of ``du_dz`` and ``dv_dz``. The parameters are those of
        `geostrophic_velocity`.

        Examples
        --------
        >>> shear = ds.teos.thermal_wind(levels=[20, 50, 100])
        """
        return self._compute(
            "thermal_wind",
            keywords,
            interp=interp,
            max_extension=max_extension,
            levels=levels,
            along=along,
            equator=equator,
        )
