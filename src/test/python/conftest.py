"""The tests run on the installed package, and keep every temporary file where they can see it."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import nibabel
import numpy as np
import pandas as pd
import pytest

# These runs are too short for the slower compiler to pay.
os.environ["NAPA_JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def pytest_configure(config):
    config.addinivalue_line("markers", "trial: builds and installs the package, which is too slow for every run")


@pytest.fixture(autouse=True)
def private(tmp_path, monkeypatch):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.chdir(tmp_path)
    yield folder
    assert not list(folder.glob("napa-*"))


@pytest.fixture(scope="session")
def cohort(tmp_path_factory):
    """Volumes on disk, in which the patients are higher in one corner, and what the command makes of them."""
    folder = tmp_path_factory.mktemp("cohort")
    random = np.random.default_rng(1)
    values = random.normal(5, size=(24, 6, 5, 4)).astype("f4")
    values[1::2, :3, :2] += 3
    people = pd.DataFrame({"subject": [f"s{k:02}" for k in range(24)], "group": ["control", "patient"] * 12})
    people = people.assign(age=random.normal(size=24), site=np.arange(24) % 3)
    paths = [folder / f"{subject}.nii.gz" for subject in people.subject]
    for path, scan in zip(paths, values, strict=True):
        nibabel.save(nibabel.Nifti1Image(scan, np.eye(4)), path)
    people.assign(path=paths).to_csv(folder / "people.csv", index=False)
    options = "--case patient --control control --covariates age,site --categorical site --permutations 99"
    subprocess.run(
        ["napa", "run", "--subjects", "people.csv", *options.split(), "--out", "out"], cwd=folder, check=True
    )
    expected = pd.read_csv(folder / "out/locations.csv", float_precision="round_trip")
    return SimpleNamespace(folder=folder, values=values, people=people, paths=paths, expected=expected)
