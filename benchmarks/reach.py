"""How many wrong labels `check` finds, and mends. Exits with 1 under 90%.

Run as `python benchmarks/reach.py FOLDER`, on real files. One label at a time is made wrong in each
file that passes. A plant counts where the file holds a second witness, and where it moves a tenth
of the densities by over 0.02 kg/m³ or loses them.
"""

import json
import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import xarray as xr

import xteos
from xteos.checks import witnesses
from xteos.checks.sample import sample_of
from xteos.inputs.sources import fields_of
from xteos.inputs.vocabulary import DENSITIES
from xteos.records.state import FORMS

WRONG_KINDS = {"SP": ["SA"], "SA": ["SP"], "t": ["pt", "CT"], "pt": ["t", "CT"], "CT": ["t", "pt"]}
WRONG_UNITS = {"p": ["bar", "kPa"], "depth": ["cm", "ft"], "z": ["cm", "ft"], "C": ["S/m", "mS/cm"]}


def relabelled(ds, source, **attrs):
    ds = ds.copy()
    for field in filter(None, (source.stored, source.adjusted)):
        ds.variables[field.name].attrs.update(attrs)
    return ds


def _is_witness(witness, case):
    """A density from an idealised equation, or from other samples, tells nothing."""
    if "cells stated" in witness.subject:
        return bool(case.grid.column.depths.thicknesses)
    apart = (
        np.nanmedian(abs(witness.differences(case.sample, **e.keywords))) for e in witness.excuses
    )
    return "density" not in witness.subject or any(size < 0.02 for size in apart)


def plants(ds, keywords):
    """Each is (kind, dataset, keywords)."""
    case = witnesses.Case(sample_of(ds, keywords))
    found = {
        find.__name__
        for find in (*witnesses.OF_THE_WATER[:-1], witnesses.cells)
        for witness in find(case)
        if _is_witness(witness, case)
    }
    for source, group in ((case.salinity, "salinity"), (case.temperature, "temperature")):
        rivals = [c for c in case.finder.own_candidates(group) if c.dims == source.dims]
        if source.own and (found & {"own_density", "conductivity"} or rivals[1:]):
            for kind in WRONG_KINDS.get(source.role.name, ()):
                if source.role.name in keywords:
                    others = {k: v for k, v in keywords.items() if k != source.role.name}
                    yield f"kind of {group}", ds, others | {kind: source.stored.name}
                else:
                    labels = {"standard_name": FORMS[kind].standard_name, "long_name": ""}
                    yield f"kind of {group}", relabelled(ds, source, **labels), keywords
    vertical, in_situ = case.vertical, "own_density" in found and case.finder.showing(DENSITIES[0])
    if (
        vertical.own
        and vertical.stored.name in ds.variables
        and (found - {"two_kinds", "own_density"} or in_situ)
    ):
        role = vertical.role.name
        for unit in WRONG_UNITS[role] * (len(list(fields_of(vertical))) < 3):
            yield f"unit of {role}", relabelled(ds, vertical, units=unit), keywords
        if role != "p":
            way = "up" if role == "depth" else "down"
            yield "sign of depth", relabelled(ds, vertical, positive=way), keywords
    for one in (
        c
        for c in case.finder.found["salinity"]
        if c.label == "C" and case.salinity.role.name != "C"
    ):
        given = {k: v for k, v in keywords.items() if k not in ("SP", "SA")} | {"C": one.name}
        for unit in WRONG_UNITS["C"] * ("units" in one.variable.attrs):
            wrong = ds.assign({one.name: ds[one.name].assign_attrs(units=unit)})
            yield "unit of conductivity", wrong, given
    for mask in case.grid.masks:
        turned = ds[mask.name].copy(data=1 - ds[mask.name].values.astype(float))
        yield "mask reversed", ds.assign({mask.name: turned}), keywords
    if case.sample.dim is not None and case.flips:
        yield "levels reversed", case.flips[0].applied(case.sample._replace(ds=ds)).ds, keywords


def density(ds, keywords):
    try:
        return ds.teos.rho(**keywords).values
    except xteos.TeosError:
        return None


def is_wrong(rho, truth):
    return np.mean(~(abs(rho - truth) <= 0.02), where=np.isfinite(truth)) > 0.1


def main(folder):
    warnings.simplefilter("ignore")
    planted, found, mended = Counter(), Counter(), Counter()
    for path in sorted(Path(folder).rglob("*.nc")):
        listed = path.with_name("expected_rho.json")
        known = json.loads(listed.read_text()) if listed.exists() else {}
        keywords = known.get(path.stem, {}).get("keywords", {})
        ds = xr.load_dataset(path, decode_times=False)
        if density(ds, keywords) is None:
            keywords |= {"lat": 45, "lon": -30}
        if density(ds, keywords) is None or not ds.teos.check(**keywords).ok:
            continue
        for kind, wrong, given in plants(ds, keywords):
            truth = density(ds, given if "C" in given else keywords)
            rho = density(wrong, given)
            if rho is None or rho.shape != truth.shape or not is_wrong(rho, truth):
                continue
            report = wrong.teos.check(**given)
            cures = [
                eval(one.mend, {"ds": wrong}).values for one in report.findings[:1] if one.mend
            ]
            is_mended = bool(cures) and not is_wrong(cures[0], truth)
            planted[kind], found[kind] = planted[kind] + 1, found[kind] + (not report.ok)
            mended[kind] += is_mended
            if report.ok or not is_mended:
                print(f"{'Missed' if report.ok else 'Not mended'}: {kind} in {path.name}")
    for kind in planted:
        print(f"{kind}: {planted[kind]} planted, {found[kind]} found, {mended[kind]} mended")
    print(f"In all: {planted.total()} planted, {found.total()} found, {mended.total()} mended")
    return found.total() < 0.9 * planted.total()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
