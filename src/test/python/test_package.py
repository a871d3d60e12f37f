import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import napa
import pytest
import write_keywords
from napa import _java

CHECKOUT = Path(__file__).parents[3]


def test_the_keywords_are_the_declared_options():
    assert write_keywords.FILE.read_text(encoding="utf-8") == write_keywords.source(_java.class_path())
    assert "min_effect: Test whether the effect is beyond" in napa.run.__doc__


@pytest.mark.parametrize("script", [None, "echo 'Version: 11.0.2'", "echo 'Version: 25.0.1'", "exit 1"])
def test_a_missing_or_unfit_java_gets_one_line(tmp_path, script):
    if script:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin/java").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin/java").chmod(0o755)
    call = subprocess.run(["napa", "demo"], env={**os.environ, "JAVA_HOME": str(tmp_path)}, capture_output=True)
    (line,) = call.stderr.decode().splitlines()
    assert call.returncode == 1
    assert "needs Java 17" in line and "Install it" in line


@pytest.mark.trial
def test_a_git_url_builds_its_own_jar(tmp_path):
    url = f"git+{CHECKOUT.as_uri()}#subdirectory=src/main/python"
    install = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--target", "site", url]
    subprocess.run([sys.executable, *install], env={**os.environ, "NAPA_JAR": ""}, check=True)
    assert (tmp_path / "site/napa/lib/napa.jar").exists()
    version = subprocess.check_output(["site/bin/napa", "--version"], env={**os.environ, "PYTHONPATH": "site"})
    assert version.startswith(b"napa 0.")


def test_a_source_archive_gives_a_wheel_with_the_jar(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", CHECKOUT / "src/main/python"]
    subprocess.run(build, env={**os.environ, "NAPA_JAR": str(_java.JAR)}, check=True, capture_output=True)
    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        assert wheel.read("napa/lib/napa.jar") == _java.JAR.read_bytes()


def test_the_example_notebook_shows_progress_and_its_report():
    convert = ["-m", "nbconvert", "--execute", "--to", "notebook", "--stdout", "--log-level", "ERROR"]
    notebook = json.loads(subprocess.check_output([sys.executable, *convert, CHECKOUT / "docs/example.ipynb"]))
    shown = [output.get("data", {}) for cell in notebook["cells"] for output in cell.get("outputs", [])]
    assert any("Values were higher in patient" in "".join(data.get("text/html", "")) for data in shown)
    # The line of progress has been cleared by the end.
    assert any(list(data) == ["text/plain"] and not "".join(data["text/plain"]) for data in shown)
