import os
from pathlib import Path

import napa
import numpy as np
import pandas as pd
import pyspark
import pytest
from pyspark.sql import DataFrame, SparkSession


@pytest.fixture
def spark(monkeypatch):
    """Two executors in processes of their own, in a session that was started without napa's jar."""
    monkeypatch.setenv("SPARK_HOME", str(Path(pyspark.__file__).parent))
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("SPARK_SCALA_VERSION", "2.12" if pyspark.__version__ < "4" else "2.13")
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", os.environ["NAPA_JAVA_OPTS"])
    session = SparkSession.builder.master("local-cluster[2,1,1024]").config("spark.ui.enabled", False).getOrCreate()
    yield session
    session.stop()


def test_a_data_frame_is_analysed_where_it_lies(cohort, spark, tmp_path):
    scans, x, y, z = np.indices(cohort.values.shape).reshape(4, -1)
    columns = {"subject": cohort.people.subject.values[scans], "x": x, "y": y, "z": z}
    pd.DataFrame({**columns, "value": cohort.values.ravel().astype(float)}).to_csv("long.csv", index=False)
    table = spark.read.csv(str(tmp_path / "long.csv"), header=True).repartition(2)
    options = {"table": table, "subjects": cohort.people, "case": "patient", "control": "control"}

    # A size of tile keeps so small a cohort on the executors.
    result = napa.run(**options, covariates=["age", "site"], categorical="site", permutations=99, tile_size=64)
    assert isinstance(result.locations, DataFrame)
    found = result.locations.orderBy("x", "y", "z").select("statistic", "discovery").collect()
    np.testing.assert_allclose([row.statistic for row in found], cohort.expected.statistic, rtol=1e-10)
    assert [row.discovery for row in found] == list(cohort.expected.discovery)
    executors = spark.sparkContext._jsc.sc().statusStore().executorList(True)
    assert sum(executors.apply(k).completedTasks() > 0 for k in range(executors.size())) == 2
    assert result.clusters["size"].sum() == result.discoveries
    assert result.summary["blas"] == "openblas"

    with pytest.raises(napa.InputError, match="'height' is not a column"):
        napa.run(**options, covariates="height")
    with pytest.warns(napa.NapaWarning):
        several = napa.run(**options, model="group + age", test="all", method="bh")
    assert several.discoveries - several["age"].discoveries == several["group"].discoveries > 0
    assert "2 tests" in several._repr_html_()
