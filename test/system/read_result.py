"""Reads a result of examples/fast-ions.toml with h5py and pandas, and checks it against openPMD 1.1 and itself."""
import json
import sys

import h5py
import numpy as np
import pandas as pd

folder = sys.argv[1]
summary = json.load(open(f"{folder}/summary.json"))
table = pd.read_csv(f"{folder}/particles.csv", float_precision="round_trip")

with h5py.File(f"{folder}/particles.h5") as f:
    for name, value in {"openPMD": b"1.1.0", "basePath": b"/data/%T/", "iterationEncoding": b"groupBased"}.items():
        assert isinstance(f.attrs[name], np.bytes_) and f.attrs[name] == value, name
    assert f.attrs["openPMDextension"].dtype == np.uint32
    assert json.loads(f["gyrosavSummary"][()]) == summary
    assert sorted(f["data"], key=int) == ["0", "5000", "10000"]
    assert f["data/10000"].attrs["time"] * f["data/10000"].attrs["timeUnitSI"] == 2e-5
    ions = f["data/10000/particles/deuteron"]
    assert list(ions["momentum"].attrs["unitDimension"]) == [1, 1, -1, 0, 0, 0, 0]
    assert list(ions["charge"].attrs["unitDimension"]) == [0, 0, 1, 1, 0, 0, 0]
    assert ions["id"].dtype == np.uint64 and (ions["id"][:] == table.id).all()
    assert (ions["position/z"][:] * ions["position/z"].attrs["unitSI"] == table.z).all()
    assert ((ions["status"][:] == 1) == (table.status == "lost")).all()
    squared = sum((p[:] * p.attrs["unitSI"]) ** 2 for p in ions["momentum"].values())
    np.testing.assert_allclose(squared / (2 * ions["mass"].attrs["value"] * ions["charge"].attrs["value"]), 80e3, rtol=1e-9)

with h5py.File(f"{folder}/diagnostics.h5") as f:
    for name in ["series", "losses", "trajectories"]:
        stored = pd.DataFrame({key: column[:] for key, column in f[name].items()})
        written = pd.read_csv(f"{folder}/{name}.csv", float_precision="round_trip")
        pd.testing.assert_frame_equal(stored, written, check_dtype=False, check_exact=True)
    assert len(f["losses/id"]) == summary["particles"]["lost"] > 0
    histogram = f["histograms/psi_n-pitch"]
    assert (histogram["counts"][:].sum(axis=(1, 2)) + histogram["outside"][:] == f["series/active"][:]).all()
