"""Keeps every test off the network, and finds the real series for those that need them."""

import csv
import os
from pathlib import Path

import pytest

from kit.content import DATASETS

os.environ["KIT_OFFLINE"] = "1"
os.environ.setdefault("MPLBACKEND", "Agg")
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
if os.environ.get("KIT_DATA_DIR"):
    os.environ["KIT_DATA_DIR"] = os.path.abspath(os.environ["KIT_DATA_DIR"])


@pytest.fixture(scope="session")
def real_data():
    """The folder that holds the real series."""
    folder = os.environ.get("KIT_DATA_DIR")
    with open(DATASETS / "downloads.csv", encoding="utf-8") as catalogue:
        names = [row["file"] for row in csv.DictReader(catalogue)]
    if not folder or not all(Path(folder, name).is_file() for name in names):
        pytest.skip("needs the real series: run `kit data download` and set KIT_DATA_DIR")
    return Path(folder)
