"""Builds napa's jar into the package, so that the two can never disagree."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parents[3]


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        lib = Path(self.build_lib, "napa", "lib")
        lib.mkdir(exist_ok=True)
        for name in "jvm.options", "embedded.options", "log4j2.properties":
            shutil.copyfile(CHECKOUT / "conf" / name, lib / name)
        with tempfile.TemporaryDirectory() as folder:
            shutil.copyfile(os.environ.get("NAPA_JAR") or built_jar(folder), lib / "napa.jar")


def built_jar(folder: str) -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit(
            "Building napa needs JDK 17 and Maven. Install them, or install a wheel that was built before."
        )
    quick = ["-Dlauncher", "-Dquick", "-Dmaven.test.skip", "-Dmdep.skip", f"-Dbuild.folder={folder}"]
    subprocess.run([maven, "--quiet", "--batch-mode", *quick, "package"], cwd=CHECKOUT, check=True)
    return Path(folder, "napa.jar")


setup(version=ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version"), cmdclass={"build_py": BuildWithJar})
