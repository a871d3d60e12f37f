"""A private folder, and a small process that cleans up after a Python that is killed.

The guard waits for its standard input to close. If it was not dismissed first, it ends Java and removes the folder,
which holds scans and ids. This file is also the guard's script, so it imports nothing of napa.
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

_DISMISSED = "dismissed"
_SECONDS_TO_END = 3


@dataclass(frozen=True)
class Scratch:
    folder: Path
    watch: Callable[[int], None]
    """Takes the id of the process to end, or 0 once it has ended."""


@contextlib.contextmanager
def scratch() -> Iterator[Scratch]:
    private = tempfile.TemporaryDirectory(prefix="napa-")
    folder = Path(private.name).resolve()
    # In a session of its own, the guard outlives a signal to the whole group.
    with subprocess.Popen(
        [sys.executable, "-I", "-S", __file__, str(folder)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        text=True,
        start_new_session=True,
    ) as guard:

        def tell(word: int | str) -> None:
            print(word, file=guard.stdin, flush=True)

        try:
            yield Scratch(folder, tell)
        finally:
            private.cleanup()
            tell(_DISMISSED)


def _guard(folder: str) -> None:
    process = 0
    for line in sys.stdin:
        if line.strip() == _DISMISSED:
            return
        process = int(line)
    if process:
        with contextlib.suppress(OSError):
            _end(process)
    shutil.rmtree(folder, ignore_errors=True)


def _end(process: int) -> None:
    """Raises an OSError as soon as the process is gone."""
    os.kill(process, signal.SIGTERM)
    if os.name == "posix":
        for _ in range(10 * _SECONDS_TO_END):
            time.sleep(0.1)
            os.kill(process, 0)
        os.kill(process, signal.SIGKILL)
    time.sleep(0.2)


if __name__ == "__main__":
    _guard(sys.argv[1])
