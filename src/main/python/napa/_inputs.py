"""Turns keywords into the command's options, and what is in memory into private files."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import pandas as pd
from nibabel.filebasedimages import FileBasedImage
from nibabel.spatialimages import SpatialImage

from napa._errors import InputError

_IDS = {"subject", "participant_id", "subjectid", "subject_id", "subjid", "subject_label", "fsid"}
_LIKE_IDS = re.compile(
    r"(?i)(f\.)?[er]?id|ptid|fsid-base|name|"
    r"(\w+[ _.-])?(sub|subj|subject|participant|patient|person|individual|animal|mouse|rat|record)s?"
    r"[ _.-]?(id|label|name|code|key|no|nr|num|number)?"
)
_READ_ENDINGS = (".nii", ".img", ".hdr", ".mgh", ".mgz")
_MOST_LEVELS = 1000
_NUMBERS = {"design", "contrasts", "f_tests", "blocks"}


class Inputs:
    """The options of one call.

    Attributes:
        options: pairs of an option's name and its text.
        shape: that of one scan, if the scans came as an array without labels.
    """

    def __init__(self, keywords: Mapping[str, Any], known: Iterable[str], folder: Path) -> None:
        for name in keywords.keys() - set(known):
            raise TypeError(f"There is no keyword '{name}'. Keywords are the command's options, with underscores.")
        self._folder = folder
        self._given = {name: value for name, value in keywords.items() if value is not None}
        self.shape: tuple[int, ...] | None = None
        self._write_scans()
        self._declare_categories()
        self.options = [
            (name.replace("_", "-"), text) for name, value in self._given.items() for text in self._texts(name, value)
        ]

    def arguments(self) -> list[str]:
        return [f"--{name}={text}" for name, text in self.options]

    def _write_scans(self) -> None:
        name = "matrices" if "matrices" in self._given else "images"
        scans = self._given.get(name)
        if scans is None or isinstance(scans, str | os.PathLike):
            return
        if isinstance(scans, FileBasedImage):
            self._given.setdefault("stack_in_order", True)
            count = scans.shape[-1] if isinstance(scans, SpatialImage) else None
        else:
            scans = scans if isinstance(scans, np.ndarray | pd.DataFrame) else list(scans)
            if name == "matrices" and isinstance(scans, np.ndarray) and _has_scans_last(scans):
                scans = np.moveaxis(scans, -1, 0)
            count = len(scans)
            if name == "images" and isinstance(scans, list) and all(map(_is_file, scans)):
                self._given[name] = self._write_list(scans)
            else:
                self._given[name] = self._write_array(name, scans)
                self._given.setdefault("stack_in_order", True)
        if count is not None:
            self._given.setdefault("subjects", pd.DataFrame(index=range(count)))

    def _write_list(self, images: list[Any]) -> Path:
        paths = [self._path(f"images[{k}]", image) for k, image in enumerate(images)]
        listed = self._folder / "images.txt"
        listed.write_text("".join(f"{_absolute(path)}\n" for path in paths), encoding="utf-8")
        return listed

    def _write_array(self, name: str, scans: Any) -> Path:
        if isinstance(scans, list) and scans and isinstance(scans[0], pd.DataFrame):
            np.save(self._folder / f"{name}.npy", _numbers(name, self._aligned(scans)))
            return self._folder / f"{name}.npy"
        values = _numbers(name, scans)
        self.shape = values.shape[1:]
        if not 1 <= len(self.shape) <= 3:
            raise InputError(f"{name} has the shape {values.shape}. Give the scans, and one to three axes for each.")
        if name == "images" and (len(self.shape) == 3 or "surface" in self._given):
            return Path(self._path(name, _image(np.moveaxis(values, 0, -1), len(self.shape))))
        if name == "images" and isinstance(self._given.get("mask"), np.ndarray):
            mask = self._given.pop("mask")
            if mask.shape != self.shape:
                raise InputError(f"mask has the shape {mask.shape}, but a scan has {self.shape}.")
            # Without any 0, the negative values are the background.
            values = np.where((mask > 0) | ((mask <= -0.5) & (mask == 0).any()), values, np.nan)
        np.save(self._folder / f"{name}.npy", np.ascontiguousarray(values))
        return self._folder / f"{name}.npy"

    def _aligned(self, matrices: list[pd.DataFrame]) -> list[pd.DataFrame]:
        """Labelled matrices are matched by the names of their nodes. A node that one lacks is missing there."""
        fullest = max(matrices, key=len).columns
        nodes = self._given.setdefault("nodes", pd.DataFrame({"name": fullest}))
        nodes = nodes if isinstance(nodes, pd.DataFrame) else pd.read_csv(nodes, sep=None, engine="python")
        names = list((nodes.sort_values("index") if "index" in nodes else nodes)["name"])
        for k, matrix in enumerate(matrices):
            # Labels that only count the rows do not say which node is lacking.
            counted = matrix.columns.equals(pd.RangeIndex(len(matrix))) and len(matrix) < len(names)
            if counted or not set(matrix.index) == set(matrix.columns) <= set(names):
                raise InputError(f"matrices[{k}] does not have the network's nodes as its index and its columns.")
        return [matrix.reindex(index=names, columns=names) for matrix in matrices]

    def _declare_categories(self) -> None:
        """A pandas category is one here too, in its own order, even if its levels are numbers."""
        used = " ".join(str(self._given.get(name, "")) for name in ("model", "test", "covariates", "for_each"))
        levels = [
            _condition(column, level)
            for table in (self._given.get("subjects"), self._given.get("table"))
            if isinstance(table, pd.DataFrame)
            for column, cells in _with_index(table).select_dtypes("category").items()
            if re.search(rf"(?i)(?<!\w){re.escape(str(column))}(?!\w)", used)
            for level in cells.cat.remove_unused_categories().cat.categories[:_MOST_LEVELS]
            if str(level).strip()
        ]
        if levels:
            self._given["levels"] = [*self._texts("levels", self._given.get("levels", [])), *levels]

    def _texts(self, name: str, value: Any) -> list[str]:
        if name in {"where", "levels", "conf"}:
            if isinstance(value, Mapping):
                join = "{}={}".format if name == "conf" else _condition
                return [join(key, one) for key, values in value.items() for one in _listed(values)]
            return [str(one) for one in _listed(value)]
        if isinstance(value, bool | np.bool_) and name not in {"case", "control", "group"}:
            return [str(value).lower()]
        if name in _NUMBERS and not isinstance(value, str | os.PathLike):
            np.savetxt(self._folder / name, np.atleast_2d(value) if name != "blocks" else value, "%.17g")
            return [str(self._folder / name)]
        if isinstance(value, pd.DataFrame):
            return [self._write_table(name, value)]
        if isinstance(value, np.ndarray) and name in {"mask", "atlas", "background", "statistics", "auxiliary"}:
            if self.shape is None and name in {"mask", "atlas", "background"} and "statistics" not in self._given:
                raise InputError(f"{name} is an array, which has no place in the images' space. Give it as an image.")
            value = _image(_numbers(name, value), value.ndim)
        parts = _listed(value)
        texts = [self._path(f"{name}[{k}]" if len(parts) > 1 else name, part) for k, part in enumerate(parts)]
        return [",".join(texts)] if texts else []

    def _write_table(self, name: str, table: pd.DataFrame) -> str:
        table = _with_index(table)
        has_ids = "subject_column" in self._given or any(str(column).lower() in _IDS for column in table)
        if name == "subjects" and not has_ids and "table" in self._given:
            raise InputError("subjects has no column of ids to match the table's. Name it with subject_column.")
        if not has_ids and (name == "subjects" or (name == "table" and "value" not in table and self._is_wide())):
            _require_no_repeated_ids(name, table)
            digits = len(str(len(table)))
            table = table.assign(subject=[f"row-{row:0{digits}}" for row in range(len(table))])
        if name == "subjects":
            # The command would look beside the private copy of the table.
            for column, cells in table.select_dtypes(["object", "string"]).items():
                if str(column).strip().lower() == "path" or all(map(_is_image, cells.dropna())):
                    paths = [
                        _absolute(self._path(f"{name}[{table.columns.get_loc(column)}-{row}]", cell))
                        if _is_file(cell) and cell != ""
                        else None
                        for row, cell in enumerate(cells)
                    ]
                    table = table.assign(**{str(column): np.array(paths, object)})
        # As float32, 0.1 would be written with the digits of another number.
        table = table.astype(dict.fromkeys(table.select_dtypes("float32"), "float64"))
        table.to_csv(self._folder / name, index=False, na_rep="NA")
        return str(self._folder / name)

    def _is_wide(self) -> bool:
        return "columns" in self._given or "edge_separator" in self._given

    def _path(self, name: str, value: Any) -> str:
        """An image is written, unless it is still just what its file holds."""
        if not isinstance(value, FileBasedImage):
            return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
        file = value.get_filename()
        file = file if file and file.lower().removesuffix(".gz").endswith(_READ_ENDINGS) else None
        if isinstance(value, SpatialImage) and file and not value.in_memory and Path(file).exists():
            stored = nibabel.load(file)
            if isinstance(stored, SpatialImage) and np.array_equal(stored.affine, value.affine):
                return file
        ending = ".dscalar.nii" if isinstance(value, nibabel.Cifti2Image) else ".gii"
        if isinstance(value, SpatialImage):
            # Written anew with its old header, it would be scaled and rounded to the header's type.
            header = value.header if isinstance(value, nibabel.Nifti1Pair) else None
            kind = nibabel.Nifti2Image if max(value.shape) > 2**15 - 1 else nibabel.Nifti1Image
            values = _numbers(name, np.asanyarray(value.dataobj))
            make: Callable[..., FileBasedImage] = kind
            value, ending = make(values, value.affine, header, dtype=values.dtype), ".nii"
        path = self._folder / (name.replace("[", "-").replace("]", "") + ending)
        path.write_bytes(value.to_bytes())
        return str(path)


def _with_index(table: pd.DataFrame) -> pd.DataFrame:
    return table.reset_index([level for level in table.index.names if level and level not in table.columns])


def _require_no_repeated_ids(name: str, table: pd.DataFrame) -> None:
    """Ids that are made up would count each row as a person."""
    for column, cells in [*table.items(), ("index", table.index.to_series())]:
        known = cells.dropna().astype(str)
        named = _LIKE_IDS.fullmatch(str(column)) is not None and known.nunique() > 2
        if (named or known.str.fullmatch(r"(?i)(s|sub|subj|subject)[-_]?\d+").all()) and known.duplicated().any():
            raise InputError(
                f"{name} has no known column of ids, and its {column!r} looks like ids that repeat. If they are, "
                "name that column with subject_column. Otherwise add a column 'subject'."
            )


def _has_scans_last(matrices: "np.ndarray[Any, Any]") -> bool:
    return matrices.ndim == 3 and bool(matrices.shape[0] == matrices.shape[1] != matrices.shape[2])


def _condition(column: object, value: object) -> str:
    """The sign is doubled before a value that begins with one."""
    return f"{column}{'==' if str(value).startswith('=') else '='}{value}"


def _is_image(value: Any) -> bool:
    return isinstance(value, FileBasedImage) or str(value).lower().removesuffix(".gz").endswith(
        (*_READ_ENDINGS, ".gii")
    )


def _is_file(value: Any) -> bool:
    return isinstance(value, str | os.PathLike | FileBasedImage)


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not _is_file(value) else [value]


def _absolute(path: str) -> str:
    return path if re.match(r"\w\w+:/", path) else str(Path(path).absolute())


def _numbers(name: str, values: Any) -> "np.ndarray[Any, Any]":
    if np.iscomplexobj(values if isinstance(values, np.ndarray) else next(iter(values), 0)):
        raise InputError(f"{name} holds complex numbers, which cannot be analysed. Give their size, or one part.")
    try:
        array = np.ma.asarray(values)
        return np.asarray(
            array.astype(np.float32 if array.dtype == np.float32 else np.float64, copy=False).filled(np.nan)
        )
    except (TypeError, ValueError) as fault:
        raise InputError(f"{name} is no array of numbers with one shape for all scans: {fault}") from None


def _image(values: "np.ndarray[Any, Any]", axes: int) -> nibabel.Nifti1Image:
    """With steps of 1, and any further axis as its fourth."""
    shape = values.shape[:axes] + (1,) * (3 - axes) + values.shape[axes:]
    return nibabel.Nifti2Image(values.reshape(shape), np.eye(4))
