"""Builds napa's jar into the package, so that the two can never disagree."""

import os
import shutil
import subprocess
import tempfile
from email.parser import Parser
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source archive has no Java source. It brings the jar along, as package data.
IS_ARCHIVE = (HERE / "PKG-INFO").exists()
CHECKOUT = (HERE / "../../..").resolve()


class BuildWithJar(build_py):
    def run(self) -> None:
        super().run()
        add_jar(HERE if self.editable_mode else Path(self.build_lib))


class ArchiveWithJar(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        add_jar(Path(base_dir))


def add_jar(root: Path) -> None:
    if IS_ARCHIVE:
        return
    lib = root / "napa" / "lib"
    # In an archive's tree, the files of an editable installation would be links to it.
    shutil.rmtree(lib, ignore_errors=True)
    lib.mkdir()
    for name in "jvm.options", "embedded.options", "log4j2.properties":
        shutil.copyfile(CHECKOUT / "conf" / name, lib / name)
    shutil.copyfile(CHECKOUT / "LICENSE", lib / "LICENSE")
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


def version() -> str | None:
    if IS_ARCHIVE:
        return Parser().parsestr((HERE / "PKG-INFO").read_text(encoding="utf-8"))["Version"]
    return ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version")


setup(version=version(), cmdclass={"build_py": BuildWithJar, "sdist": ArchiveWithJar})
