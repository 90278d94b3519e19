"""Progress on the standard error: a bar on a terminal, and a line now and then elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress


@contextmanager
def progress_of(verb: str, total: int, things: str, every: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that takes how many more are done, which may be none."""
    # No refresh thread: claims run in forked processes.
    with Progress(
        *Progress.get_default_columns()[:2],
        MofNCompleteColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        disable=not sys.stderr.isatty(),
    ) as progress:
        task, done = progress.add_task(f"{things} {verb}", total=total), 0

        def advance(more: int) -> None:
            nonlocal done
            done += more
            if more and progress.disable and done % every == 0:
                print(f"{verb} {done} of {total} {things}", file=sys.stderr)
            progress.update(task, completed=done, refresh=True)

        yield advance
