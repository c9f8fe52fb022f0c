"""Sea-Bird's instruments."""

from xteos.producers.record import Dialect, Is, Producer

PRODUCER = Producer(
    "Sea-Bird",
    {
        "SBE Data Processing manual, appendix VI": [
            Is("SP", "sal00 sal11", units="psu"),
            Is("t", "t090c tv290c t090 t090cm tnc90c t4990c t190c", units="degC"),
            Is("t", "t068c t068 tv268c tnc68c t4968c t168c t168", units="degC (IPTS-68)"),
            Is("C", "c0s/m c0s_m cond0s/m cond0s_m c1s/m c1s_m", units="S/m"),
            Is("C", "c0ms/cm c0ms_cm cond0ms/cm cond0ms_cm c1ms/cm c1ms_cm", units="mS/cm"),
            Is("C", "c0us/cm c0us_cm cond0us/cm cond0us_cm c1us_cm", units="uS/cm"),
            Is("p", "prdm prsm prm", "pr", units="dbar"),
            Is("p", "prde prse", units="psi"),
            Is("depth", "depsm depfm", "deps", units="m"),
            Is("sigma0", "sigma-é00 sigma-e00 sigma_e00"),
            Is("sigma_t", "sigma-t00 sigma_t00"),
            Is("rho", "density00"),
        ],
    },
    telling="sal00 t090c tv290c t068 t068c prdm",
    prefers="sal00>sal11 t0*>t1* tv2*>t1* c0*>c1* t090*>t068* t*>potemp* "
    "cond0*>c1* t49*>t1* pr*m>pr?e depsm>depfm",
    dialect=Dialect(
        r"^\W*(Sea-Bird .*Data File|nquan *=|name 0 *=)",
        {
            "a binary Sea-Bird file": r"^# file_type *= *binary",
            "a Sea-Bird bottle summary (.btl)": r"\(avg\)\s*$",
            "raw Sea-Bird data (.hex)": r"^\*END\*\n[0-9A-Fa-f]{12}",
        },
        header_ends="*END*",
        columns=r"^# *name +\d+ *= *(?P<name>[^:\n]+): *"
        r"(?P<long_name>[^\[\n]*(?:\[(?P<units>[^\]\n]*)\])?)",
        width=11,
        date=r"^# start_time *= *(\w+ +\d+ +\d{4} +[\d:]+)",
        one_cast=".",
        moored=r"\A.*SBE ?(16|21|26|37|39|45|53|56)(?!\d)",
    ),
    notes="The primary sensors come first. Pressure holds no atmosphere.",
)
