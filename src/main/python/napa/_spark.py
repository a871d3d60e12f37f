"""Runs on the caller's own Spark session, through napa's Java API."""

from __future__ import annotations

import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from napa._errors import InputError, NapaError
from napa._java import JAR
from napa._keywords import INPUT_OPTIONS
from napa._result import Summarised

if TYPE_CHECKING:
    import pandas as pd
    from pyspark.sql import DataFrame, SparkSession


class SparkResult(Summarised):
    """Results that stay in Spark until they are closed. Several tests go by name, as in `result["age"]`."""

    def __init__(self, spark: SparkSession, java: Any, tests: dict[str, SparkResult] | None = None) -> None:
        self._spark = spark
        self._java = java
        self.summary = json.loads(java.summaryJson())
        self.tests = tests or {self.summary["contrast"]: self}

    def __getitem__(self, name: str) -> SparkResult:
        return self.tests[name]

    @cached_property
    def locations(self) -> DataFrame:
        """A Spark DataFrame with a row for each tested location."""
        return self._frame(self._one_test().locations())

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """A row for each group of connected discoveries of one sign, the largest first."""
        import pandas as pd

        clusters = self._frame(self._one_test().clusters())
        return pd.DataFrame(clusters.collect(), columns=clusters.columns)

    def save(self, folder: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes the command's folder of results, to a path or URI that the executors see too."""
        with _calling(self._spark):
            (self._java.overwrite if overwrite else self._java.writeTo)(os.fspath(folder))

    def close(self) -> None:
        """Frees the cached locations."""
        self._java.close()

    def __repr__(self) -> str:
        return str(self._java.toString())

    def _repr_html_(self) -> str:
        return str(self._java.toHtml())

    def _one_test(self) -> Any:
        if "tests" in self.summary:
            raise InputError(f"This run has several tests. Choose one, as in result[{next(iter(self.tests))!r}].")
        return self._java

    def _frame(self, dataset: Any) -> DataFrame:
        from pyspark.sql import DataFrame

        return DataFrame(dataset, self._spark)


def is_spark_frame(value: object) -> bool:
    return type(value).__module__.startswith("pyspark.sql") and type(value).__name__ == "DataFrame"


def run(table: DataFrame, options: list[tuple[str, str]], folder: Path) -> SparkResult:
    spark = table.sparkSession
    if "connect" in type(table).__module__:
        raise InputError("This session has no SparkContext, as with Spark Connect. Use a classic session.")
    jvm = _with_jar(spark)
    with _calling(spark, folder):
        cohort = jvm.napa.Cohort.fromTable(table._jdf)
        analysis = jvm.napa.Napa.defaults()
        for name, text in options:
            # The session's own file system may be HDFS.
            value = f"file:{text}" if text.startswith(str(folder)) else text
            if name in INPUT_OPTIONS:
                cohort = cohort.withOption(name, value)
            else:
                analysis = analysis.withOption(name, value)
        named = analysis.runAll(cohort)
        results = {name: SparkResult(spark, named[name]) for name in named}
        return next(iter(results.values())) if len(results) == 1 else SparkResult(spark, named, results)


def _with_jar(spark: SparkSession) -> Any:
    """Adds the jar to a session that was started without it."""
    context: Any = spark.sparkContext
    jvm = context._jvm
    if not jvm.org.apache.spark.util.Utils.classIsLoadable("napa.Napa"):
        loader = jvm.Thread.currentThread().getContextClassLoader()
        if "MutableURLClassLoader" not in loader.getClass().getName():
            raise NapaError(f"This session cannot take a further jar. Start it with spark.jars set to {JAR}.")
        loader.addURL(jvm.java.io.File(str(JAR)).toURI().toURL())
    if "napa.jar" not in context._jsc.sc().listJars().toString():
        context._jsc.addJar(JAR.as_uri())
    return jvm


@contextmanager
def _calling(spark: SparkSession, private: Path | None = None) -> Iterator[None]:
    """Java's refusals become InputError, and an interrupt cancels the jobs."""
    from py4j.protocol import Py4JJavaError
    from pyspark.errors import IllegalArgumentException

    context = spark.sparkContext
    tag = f"napa-{uuid.uuid4()}"
    context.addJobTag(tag)
    try:
        yield
    except IllegalArgumentException as refusal:
        # That is what PySpark makes of napa's InputException.
        raise InputError(str(refusal).replace(f"{private}{os.sep}", "") if private else str(refusal)) from None
    except Py4JJavaError as failure:
        raise NapaError(failure.java_exception.toString()) from failure
    except KeyboardInterrupt:
        context.cancelJobsWithTag(tag)
        raise
    finally:
        context.removeJobTag(tag)
