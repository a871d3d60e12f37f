"""Shows what a run is doing."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = bool | Callable[[str], object] | None


@contextmanager
def shown(progress: Progress) -> Iterator[Callable[[str], object]]:
    """By default one line that changes in a notebook, a line a stage on a terminal, and elsewhere nothing."""
    if callable(progress):
        yield progress
    elif progress is not False and "ipykernel" in sys.modules:
        line = sys.modules["IPython.display"].display({"text/plain": "Starting napa"}, raw=True, display_id=True)
        yield lambda text: line.update({"text/plain": text}, raw=True)
        line.update({"text/plain": ""}, raw=True)
    elif progress or (progress is None and sys.stderr.isatty()):
        yield lambda text: print(text, file=sys.stderr)
    else:
        yield lambda text: None
