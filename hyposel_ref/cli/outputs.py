"""What a run writes: its report, and files."""

from argparse import Namespace
from pathlib import Path

from hyposel_ref.atomic import require_folder
from hyposel_ref.cli.pictures import require_plotting
from hyposel_ref.cli.run import Run
from hyposel_ref.errors import InputError


def check_destinations(options: Namespace) -> None:
    """Refuse at once what could not be written, or would replace another file of this run."""
    taken = [options.samples, getattr(options, "candidates", "-")]
    for path in filter(None, (options.certificate, options.plot)):
        require_folder(path)
        if any(Path(path).resolve() == Path(other).resolve() for other in taken):
            raise InputError(f"cannot write {path}: this run uses that file already")
        taken.append(path)
    if options.plot:
        require_plotting(options.plot)


def write(options: Namespace, run: Run, report: str) -> None:
    """Print the report, and write the files even if that fails."""
    try:
        print(report, flush=True)
    finally:
        _write_files(options, run)


def _write_files(options: Namespace, run: Run) -> None:
    if options.certificate:
        from hyposel_ref.cli.certificate_file import save_certificate

        save_certificate(options.certificate, run)
    if options.plot:
        from hyposel_ref.cli import fit_plot, plot

        (fit_plot if run.fitting else plot).draw(run, options.plot)
