"""Finds Java and Spark, and runs the jar in a process of its own."""

import functools
import importlib.util
import locale
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from napa._errors import InputError, NapaError
from napa._guard import Scratch

LIB = Path(__file__).parent / "lib"
JAR = LIB / "napa.jar"

_SPARK_SUBMITS = re.compile(
    "--(master|deploy-mode|conf|properties-file|name|queue|jars|packages|exclude-packages|repositories|files|archives"
    "|principal|keytab|proxy-user|num-executors|total-executor-cores|executor-(memory|cores)"
    "|driver-(memory|cores|java-options|class-path|library-path))"
)
_SECONDS_TO_END = 10


def command(arguments: Sequence[str], scratch: str | None, terminal: bool = False) -> list[str]:
    """The call of Java or, given --master, of spark-submit."""
    own, of_spark = _split(arguments)
    settings = dict(value.partition("=")[::2] for name, value in of_spark if name == "--conf")
    named = dict(of_spark)
    java, heap = _java(os.environ.get("JAVA_HOME", ""), os.environ.get("PATH", ""))
    properties = {
        "log4j2.configurationFile": (LIB / "log4j2.properties").as_uri(),
        "napa.log": "info" if "--verbose" in own else "off",
        "napa.terminal": str(terminal).lower(),
    }
    if "--master" in named or "spark.master" in settings:
        logging = " ".join(f"-D{key}={value}" for key, value in properties.items())
        flags = [word for option in [("--driver-java-options", logging), *of_spark] for word in option]
        return [str(_spark() / "bin" / "spark-submit"), *flags, "--class", "napa.cli.Main", str(JAR), *own]

    for name in named.keys() - {"--conf", "--driver-memory"}:
        raise InputError(f"{name} needs --master.")
    for key in settings:
        if not key.startswith("spark."):
            raise InputError(f"--conf is '{key}', but must have the form spark.KEY=VALUE.")
    heap = named.get("--driver-memory", settings.get("spark.driver.memory", heap))
    if not re.fullmatch(r"[1-9]\d*[mgt]b?", heap, re.IGNORECASE):
        raise InputError(f"--driver-memory is '{heap}', but must be a size such as 4g or 1500m.")
    if scratch:
        properties["java.io.tmpdir"] = scratch
    return [
        java,
        f"@{LIB / 'jvm.options'}",
        f"@{LIB / 'embedded.options'}",
        f"-Xmx{heap.rstrip('bB')}",
        *(f"-D{key}={value}" for key, value in (properties | settings).items()),
        *os.environ.get("NAPA_JAVA_OPTS", "").split(),
        *("-cp", class_path(), "napa.cli.Main", *own),
    ]


def class_path() -> str:
    return os.pathsep.join([str(_spark() / "jars" / "*"), str(JAR)])


def environment() -> dict[str, str]:
    """Java decodes names of files and arguments by the locale, which must know more than ASCII."""
    plain = locale.getencoding().upper() in {"ANSI_X3.4-1968", "US-ASCII"}
    fixes = {"LC_ALL": "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"} if plain else {}
    return {**os.environ, "SPARK_HOME": str(_spark()), **fixes}


def call(arguments: Sequence[str], scratch: Scratch, tell: Callable[[str], object]) -> tuple[str, list[str]]:
    """Runs a command to its end, and returns what it printed and its warnings. Any exception ends it."""
    warnings: list[str] = []
    failure: list[str] = []
    last = ""
    with (
        (scratch.folder / "printed").open("w+", encoding="utf-8") as printed,
        subprocess.Popen(
            command(arguments, str(scratch.folder)),
            env=environment(),
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        try:
            scratch.watch(process.pid)
            for line in process.stderr or ():
                last = line.rstrip("\n")
                if failure or last.startswith("Error: "):
                    failure.append(last)
                elif last.startswith(("Warning: ", "Note: ")):
                    warnings.append(last.partition(": ")[2])
                else:
                    tell(last)
            process.wait()
        except BaseException:
            _end(process)
            raise
        finally:
            scratch.watch(0)
        if process.returncode != 0:
            message = "\n".join(failure).removeprefix("Error: ") or f"Java ended with {process.returncode}: {last}"
            fault = InputError if process.returncode == 2 else NapaError
            raise fault(message.replace(f"{scratch.folder}{os.sep}", ""))
        printed.seek(0)
        return printed.read(), warnings


def _end(process: "subprocess.Popen[str]") -> None:
    process.terminate()
    try:
        process.wait(_SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _split(arguments: Sequence[str]) -> tuple[list[str], list[tuple[str, str]]]:
    own: list[str] = []
    of_spark: list[tuple[str, str]] = []
    words = iter(arguments)
    for word in words:
        name, equals, value = word.partition("=")
        if _SPARK_SUBMITS.fullmatch(name):
            of_spark.append((name, value if equals else next(words, "")))
        else:
            own.append(word)
    return own, of_spark


def _spark() -> Path:
    # Importing pyspark would take longer than finding it.
    found = importlib.util.find_spec("pyspark")
    if found is None or found.origin is None:
        raise NapaError("napa needs Spark. Install it with: pip install 'pyspark>=3.5,<5'")
    home = Path(found.origin).parent
    return home if (home / "jars").is_dir() else Path(os.environ.get("SPARK_HOME", home))


@functools.cache
def _java(java_home: str, path: str) -> tuple[str, str]:
    """The program, and a heap of a quarter of the memory that it sees."""
    advice = "Install it (on Debian, openjdk-17-jre-headless), or point JAVA_HOME at it."
    wanted = str(Path(java_home, "bin", "java")) if java_home else "java"
    java = shutil.which(wanted, path=path)
    if java is None:
        raise NapaError(f"napa needs Java 17 or 21, and there is no '{wanted}'. {advice}")
    facts = subprocess.run([java, "-Xmx32m", "-Xlog:gc+init", "-version"], capture_output=True, text=True).stdout
    version = re.search(r"Version: (\d+)", facts)
    if version is None or not 17 <= int(version[1]) <= 21:
        found = f"Java {version[1]}" if version else "older, or does not start"
        raise NapaError(f"napa needs Java 17 or 21, but '{java}' is {found}. {advice}")
    machine = re.search(r"(\d+) available.*?Memory: (\d+)([MG])", facts, re.DOTALL)
    cores, megabytes = (int(machine[1]), int(machine[2]) * (1024 if machine[3] == "G" else 1)) if machine else (1, 8192)
    return java, f"{min(max(1024, megabytes // 4), 2048 * cores)}m"
