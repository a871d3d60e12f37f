"""A finished run, read into memory."""

import gzip
import html
import io
import json
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import pandas as pd

from napa._errors import InputError

_TEXT = ("series", "region", "regions", "node_a", "node_b", "peak_region", "peak_node_a", "peak_node_b", "direction")
_MORE_TEXT = ("subject", "group", "name", "network", "test", "measure", "folder")


class Summarised:
    """What `summary.json` says of a run."""

    summary: dict[str, Any]

    @property
    def discoveries(self) -> int:
        """How many locations were found, in all tests together."""
        return int(self.summary["discoveries"])

    @property
    def global_p(self) -> float | None:
        """The p-value of no effect anywhere, if the method gives one."""
        return self.summary.get("global_p")

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the result."""
        return list(self.summary["warnings"])


class Result(Summarised):
    """The results of one test or, by name as in `result["age"]`, of several. A notebook shows the report."""

    def __init__(self, files: Mapping[str, bytes], shape: tuple[int, ...] | None, printed: str = "") -> None:
        self._files = files
        self._shape = shape
        self._printed = printed
        self.summary = json.loads(files["summary.json"])

    @cached_property
    def tests(self) -> dict[str, "Result"]:
        """Each test by its term, or by "measure: term". A run of one test has only itself."""
        if "tests" not in self.summary:
            return {self.summary["contrast"]: self}
        return {
            ": ".join(filter(None, [test["measure"], test["test"]])): Result(self._below(test["folder"]), self._shape)
            for test in self.summary["tests"]
        }

    def __getitem__(self, name: str) -> "Result":
        return self.tests[name]

    @cached_property
    def locations(self) -> pd.DataFrame:
        """A row for each tested location. Beyond a million rows it needs pyarrow."""
        self._require_one_test()
        if "locations.csv" in self._files:
            return self.table("locations")
        parts = sorted(name for name in self._files if name.startswith("locations.parquet/part"))
        return pd.concat([pd.read_parquet(io.BytesIO(self._files[name])) for name in parts], ignore_index=True)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """A row for each group of connected discoveries of one sign, the largest first."""
        self._require_one_test()
        return self.table("clusters")

    @cached_property
    def maps(self) -> Mapping[str, Any]:
        """Such as "discovery", "statistic" and "q": images for images, arrays for arrays, and columns for a table."""
        self._require_one_test()
        return _Maps(self, self._below("maps"), self._shape)

    def table(self, name: str) -> pd.DataFrame:
        """Any table of the results, such as "peaks", "cluster_means", "nodes", "scan_weights" or "tests"."""
        text = dict.fromkeys(_TEXT + _MORE_TEXT, _as_typed)
        return pd.read_csv(io.BytesIO(self._files[f"{name}.csv"]), converters=text, float_precision="round_trip")

    def save(self, folder: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes the command's folder of results, whole or not at all. `overwrite` replaces earlier results."""
        target = Path(folder).resolve()
        require_room(target, overwrite)
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=f".{target.name}-") as beside:
            fresh, earlier = Path(beside, "fresh"), Path(beside, "earlier")
            for name, content in self._files.items():
                (fresh / name).parent.mkdir(parents=True, exist_ok=True)
                (fresh / name).write_bytes(content)
            try:
                if target.exists():
                    target.rename(earlier)
                fresh.rename(target)
            finally:
                if earlier.exists() and not target.exists():
                    earlier.rename(target)

    def __repr__(self) -> str:
        return self._printed or f"{self.summary['contrast']}: {self.discoveries:,} discoveries"

    def _repr_html_(self) -> str:
        page = html.escape(self._files["report.html"].decode())
        return f'<iframe title="napa report" srcdoc="{page}" style="width:100%;height:900px;border:0"></iframe>'

    def _below(self, folder: str) -> dict[str, bytes]:
        inside = f"{folder}/"
        return {name.removeprefix(inside): data for name, data in self._files.items() if name.startswith(inside)}

    def _require_one_test(self) -> None:
        if "tests" in self.summary:
            raise InputError(f"This run has several tests. Choose one, as in result[{next(iter(self.tests))!r}].")


class _Maps(Mapping[str, Any]):
    """Each map is read when it is asked for."""

    def __init__(self, result: Result, files: Mapping[str, bytes], shape: tuple[int, ...] | None) -> None:
        self._result = result
        self._shape = shape
        self._files = {re.sub(r"\.(nii\.gz|dscalar\.nii|func\.gii|csv)$", "", name): name for name in files}
        self._bytes = files

    def __iter__(self) -> Iterator[str]:
        if self._files:
            return iter(self._files)
        numbers = self._result.locations.select_dtypes(["number", "bool"]).dropna(axis="columns", how="all")
        return ("z" if name == "z_score" else name for name in numbers.columns if name not in {"x", "y", "z"})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, name: str) -> Any:
        if not self._files:
            return self._from_locations(name)
        file = self._files[name]
        content = self._bytes[file]
        if file.endswith(".csv"):
            matrix = pd.read_csv(io.BytesIO(content), converters={0: _as_typed}, float_precision="round_trip")
            names = list(matrix.iloc[:, 0])
            values = matrix.iloc[:, 1:].to_numpy(float)
            return values if self._shape else pd.DataFrame(values, names, names)
        if file.endswith(".gii"):
            surface = nibabel.GiftiImage.from_bytes(content)
            return surface.darrays[0].data if self._shape else surface
        if file.endswith(".dscalar.nii"):
            return nibabel.Cifti2Image.from_bytes(content)
        content = gzip.decompress(content)
        kind = nibabel.Nifti2Image if nibabel.Nifti2Header.may_contain_header(content) else nibabel.Nifti1Image
        image = kind.from_bytes(content)
        return image.get_fdata().reshape(self._shape) if self._shape else image

    def _from_locations(self, name: str) -> Any:
        table = self._result.locations
        values = table["z_score" if name == "z" else name].astype(float)
        if name == "discovery":
            values = values.mask((table["statistic"] < 0) & table["discovery"], -1)
        places = [column for column in ("series", "region", "x", "y", "z") if column in table]
        if self._shape is None:
            return values.set_axis(table.set_index(places).index)
        array = np.full(self._shape, np.nan)
        array[tuple(table[axis].to_numpy(int) for axis in places)] = values
        return array


def require_room(folder: Path, overwrite: bool) -> None:
    """Refuses a folder whose replacement would lose anything but napa's own earlier results."""
    if folder.is_file():
        raise InputError(f"{folder} is a file, not a folder. Choose another.")
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir()}
    listed = (folder / "_SUCCESS").read_text(encoding="utf-8").splitlines() if "_SUCCESS" in files else []
    if files and ("summary.json" not in listed or files - {"_SUCCESS", *listed}):
        raise InputError(f"{folder} holds files that napa did not write. Move them, or choose another folder.")
    if files and not overwrite:
        raise InputError(f"{folder} holds earlier results. Give overwrite=True to replace them, or choose another.")


def _as_typed(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a text."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", cell)
