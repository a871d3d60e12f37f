"""The two calls: an analysis, and a check of its error rate."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack, overload

import pandas as pd

from napa import _guard, _java, _keywords, _progress, _spark
from napa._errors import InputError, NapaWarning
from napa._inputs import Inputs
from napa._result import Result, require_room

if TYPE_CHECKING:
    from pyspark.sql import DataFrame as SparkFrame

Table = str | os.PathLike[str] | pd.DataFrame | None


@overload
def run(
    images: Any = None, *, table: Table = None, progress: _progress.Progress = None, **options: Unpack[_keywords.Run]
) -> Result: ...
@overload
def run(
    images: None = None, *, table: SparkFrame, progress: _progress.Progress = None, **options: Unpack[_keywords.Run]
) -> _spark.SparkResult: ...
def run(
    images: Any = None, *, table: Any = None, progress: _progress.Progress = None, **options: Unpack[_keywords.Run]
) -> Result | _spark.SparkResult:
    """Finds where an effect lies. The keywords are the options of `napa run`, with underscores.

    `images` is a list of nibabel images or paths, a 4-D image, a pattern, or an array with the scans along its
    first axis. `table` is a pandas or PySpark DataFrame, or a file, and `matrices` an array. `subjects` has a row
    for each scan, in the same order. Any other file may be given as what it would hold. `progress` is True, False
    or a function of each line. Bad input raises `InputError`.
    """
    given: dict[str, Any] = {"images": images, **options}
    out, overwrite = given.pop("out", None), given.pop("overwrite", False)
    known = [*_keywords.Run.__annotations__, "images", "table"]
    result: Result | _spark.SparkResult
    with _guard.scratch() as scratch:
        folder = scratch.folder
        if _spark.is_spark_frame(table):
            result = _spark.run(table, Inputs(given, known, folder).options, folder)
            doubts = result.warnings
        else:
            if out is not None:
                require_room(Path(out), overwrite)
            inputs = Inputs({**given, "table": table}, known, folder)
            printed, doubts = _call("run", inputs, scratch, progress)
            result = Result(_read(folder), inputs.shape, printed.rpartition("\nResults: ")[0])
    _warn(doubts)
    if out is not None:
        result.save(out, overwrite)
    return result


def null_check(
    images: Any = None,
    *,
    table: Table = None,
    progress: _progress.Progress = None,
    **options: Unpack[_keywords.NullCheck],
) -> pd.DataFrame:
    """Makes the data null at random many times, and says how often each method finds anything.

    It takes what `run` does, with the options of `napa null-check`, and returns a row for each method.
    Its column `fdr` is the share of the splits with any discovery.
    """
    if _spark.is_spark_frame(table):
        raise InputError("null_check takes no PySpark DataFrame. Write it as Parquet, and give that path as table.")
    given: dict[str, Any] = {"images": images, "table": table, **options}
    out, overwrite = given.pop("out", None), given.pop("overwrite", False)
    if out is not None:
        require_room(Path(out), overwrite)
    with _guard.scratch() as scratch:
        folder = scratch.folder
        inputs = Inputs(given, [*_keywords.NullCheck.__annotations__, "images", "table"], folder)
        _, doubts = _call("null-check", inputs, scratch, progress)
        files = Result(_read(folder), None)
    _warn(doubts)
    if out is not None:
        files.save(out, overwrite)
    return files.table("study")


def _call(command: str, inputs: Inputs, scratch: _guard.Scratch, progress: _progress.Progress) -> tuple[str, list[str]]:
    folder = scratch.folder
    with _progress.shown(progress) as tell:
        printed, doubts = _java.call([command, *inputs.arguments(), f"--out={folder / 'results'}"], scratch, tell)
    return printed, [doubt.replace(f"{folder}{os.sep}", "") for doubt in doubts]


def _read(folder: Path) -> dict[str, bytes]:
    """The results, without the name of the private folder, which is about to go."""
    results = folder / "results"
    private = f"{folder}{os.sep}".encode()
    files = {}
    for path in filter(Path.is_file, results.rglob("*")):
        content = path.read_bytes()
        if path.name == "run.conf":
            content = re.sub(rb"(?m)^(\S+) = .*" + re.escape(private) + rb".*$", rb"# \1 was given in memory.", content)
        if path.suffix in {".json", ".html"}:
            content = content.replace(private, b"")
        files[path.relative_to(results).as_posix()] = content
    return files


def _warn(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, NapaWarning, stacklevel=3)


run.__doc__ = f"{run.__doc__}\n{_keywords.Run.__doc__}"
null_check.__doc__ = f"{null_check.__doc__}\n{_keywords.NullCheck.__doc__}"
