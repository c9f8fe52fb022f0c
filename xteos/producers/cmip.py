"""CMIP, as CMOR writes it. Copernicus Marine's models use the same names."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "CMIP",
    {
        "cmip6-cmor-tables: Tables/CMIP6_Omon.json": [
            Is("salinity", "so"),
            Is("pt", "thetao"),
            Is("CT", "bigthetao"),
            Is("SP", "sos", traits=Trait.OF_SURFACE),
            Is("t", "tos", traits=Trait.OF_SURFACE),
            Is("other", "soga thetaoga bigthetaoga"),
            Is("depth", "zfullo", traits=Trait.MOVES, attrs={"standard_name": "depth_below_geoid"}),
            Is("thickness", "thkcello", traits=Trait.MOVES),
            Is("volume", "volcello"),
            Is("surface", "zos"),
            Is("x_transport", "umo", units="kg s-1"),
            Is("y_transport", "vmo", units="kg s-1"),
            Is("x_velocity", "uo"),
            Is("y_velocity", "vo"),
            Is("heat_flux", "hfds", traits=Trait.HOLDS_WATER_HEAT),
            Is("water_flux", "wfo"),
            Is("salt_flux", "sfdsi"),
        ],
        "cmip6-cmor-tables: Tables/CMIP6_Ofx.json": [
            Is("floor", "deptho"),
            Is("area", "areacello"),
        ],
        "cmip6-cmor-tables: Tables/CMIP6_coordinate.json": [
            Is("level", "lev olevel"),
            Is("levels", "lev"),
        ],
    },
    telling="thetao bigthetao",
    says="^(mip_era|cmor_version)=",
    prefers="zfullo>zhalfo",
    rho0=1035,
    is_archive=True,
    notes="Partial cells are in `thkcello`, `volcello` or `deptho`. `zfullo` is below the geoid.",
)
