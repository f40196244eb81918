"""Reads a result's particles.h5 with openPMD-api and openPMD-viewer, and compares it with its particles.csv."""
import csv
import sys

import numpy as np
import openpmd_api as io
from openpmd_viewer import OpenPMDTimeSeries

MASS, C = 3.3435837768e-27, 299792458.0
folder = sys.argv[1]
rows = list(csv.DictReader(open(f"{folder}/particles.csv")))
table = {name: np.array([float(row[name]) for row in rows]) for name in "id x y z vx vy vz weight".split()}

series = io.Series(f"{folder}/particles.h5", io.Access.read_only)
assert list(series.iterations) == [0, 100, 200]
ions = series.iterations[200].particles["deuteron"]


def load(component):
    values = component.load_chunk()
    series.flush()
    return values * component.unit_SI


for axis in "xyz":
    np.testing.assert_array_equal(load(ions["position"][axis]) + load(ions["positionOffset"][axis]), table[axis])
    np.testing.assert_allclose(load(ions["momentum"][axis]), MASS * table[f"v{axis}"], rtol=1e-15)
np.testing.assert_array_equal(load(ions["mass"]), np.full(len(rows), MASS))
np.testing.assert_array_equal(load(ions["id"]), table["id"])

for backend in ["openpmd-api", "h5py"]:
    viewer = OpenPMDTimeSeries(f"{folder}/particles.h5", backend=backend)
    np.testing.assert_allclose(viewer.t, [0, 1e-7, 2e-7], rtol=1e-15)
    z, uz, w = viewer.get_particle(["z", "uz", "w"], iteration=200)
    np.testing.assert_array_equal([z, w], [table["z"], table["weight"]])
    np.testing.assert_allclose(uz * C, table["vz"], rtol=1e-14)
