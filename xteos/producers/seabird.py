"""Sea-Bird's instruments."""

from xteos.producers.record import Is, Producer

PRODUCER = Producer(
    "Sea-Bird",
    {
        "SBE Data Processing manual, appendix VI": [
            Is("SP", "sal00 sal11", units="psu"),
            Is("t", "t090c tv290c t090 t090cm tnc90c t4990c t190c", units="degC"),
            Is("t", "t068c t068 tv268c tnc68c t4968c t168c t168", units="degC (IPTS-68)"),
            Is("C", "c0s/m cond0s/m c1s/m", units="S/m"),
            Is("C", "c0ms/cm cond0ms/cm c1ms/cm", units="mS/cm"),
            Is("C", "c0us/cm cond0us/cm", units="uS/cm"),
            Is("p", "prdm prsm prm", "pr", units="dbar"),
            Is("depth", "depsm", "deps", units="m"),
            Is("sigma0", "sigma-é00 sigma-e00 sigma_e00"),
            Is("sigma_t", "sigma-t00 sigma_t00"),
            Is("rho", "density00"),
        ],
    },
    telling="sal00 t090c tv290c t068 t068c prdm",
    prefers="sal00>sal11 t0*>t1* tv2*>t1* c0*>c1* t090*>t068* t*>potemp*",
    notes="The primary sensors come first. Pressure holds no atmosphere.",
)
