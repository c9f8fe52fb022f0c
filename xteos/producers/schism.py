"""SCHISM."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "SCHISM",
    {
        "src/Core/scribe_io.F90": [
            Is(
                "z",
                "zcor zcoordinates",
                traits=Trait.MOVES,
                units="m",
                wrong={"standard_name": "depth"},
            ),
            Is("floor", short="depth", wrong={"standard_name": "depth"}),
            Is("surface", short="elev elevation"),
            Is("levels", "nschism_vgrid_layers"),
        ],
        "src/Hydro/schism_init.F90": [Is("pt", short="temp temperature")],
    },
    telling="nschism_vgrid_layers nschism_hgrid_node zcor zcoordinates",
    notes="`zCoordinates` are heights, despite their standard name. Levels may lie in the rock.",
)
