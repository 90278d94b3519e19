"""The candidates and the sample that a command line names."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.table import DenseTable, Table
from hyposel_ref.classes import Classes
from hyposel_ref.cli.cluster import spread
from hyposel_ref.cli.file_options import candidate_source, sample_source
from hyposel_ref.cli.terminal import notice
from hyposel_ref.errors import InputError, placed
from hyposel_ref.readers.candidates import read_candidates
from hyposel_ref.readers.data_file import read_data_file
from hyposel_ref.readers.mass_table import MassTable
from hyposel_ref.readers.observations import read_observations
from hyposel_ref.readers.outcomes import Outcomes
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.source import TOO_LARGE, Source
from hyposel_ref.samples import Sample


@dataclass(frozen=True)
class Inputs:
    """``outcomes`` labels the columns of a table. ``readings`` has an account of each file."""

    candidates: Candidates
    sample: Sample
    readings: dict[str, Reading]
    outcomes: Outcomes | None = None


def read_samples(options: Namespace, outcomes: Outcomes | None = None) -> tuple[Sample, Reading]:
    with _reading(sample_source(options)) as source:
        return read_observations(source, options.column, options.counts, outcomes)


def read_data(options: Namespace) -> tuple[Sample | Classes, Reading]:
    """Read what ``fit`` takes: numbers, or classes."""
    with _reading(sample_source(options)) as source:
        return read_data_file(source, options.column, options.counts)


def read_inputs(options: Namespace) -> Inputs:
    """Read both files."""
    if options.candidates == options.samples == "-":
        raise InputError("only one of --candidates and --samples can be standard input")
    on_cluster = bool(getattr(options, "scheduler", None))
    with _reading(candidate_source(options)) as source:
        given, of_candidates = read_candidates(source)
    candidates: Candidates
    if isinstance(given, MassTable):
        candidates, outcomes = _table(given, source, on_cluster), given.outcomes
    elif on_cluster:
        raise InputError(f"--scheduler needs a table of masses, and {source} names distributions")
    else:
        candidates, outcomes = given, None
    sample, of_samples = read_samples(options, outcomes)
    return Inputs(
        candidates, sample, {"samples": of_samples, "candidates": of_candidates}, outcomes
    )


@contextmanager
def _reading(source: Source) -> Iterator[Source]:
    """Show the notes on a file once it is read. If memory runs out, the file is the cause."""
    try:
        yield source
    except MemoryError as error:
        raise InputError(f"{source} is too large for the memory; {TOO_LARGE}") from error
    for note in dict.fromkeys(source.notes):
        notice(note)


def _table(given: MassTable, source: Source, on_cluster: bool) -> Table:
    with placed(source):
        if on_cluster:
            from hyposel_ref.candidates.tables.distributed import DaskTable

            table: Table = DaskTable(spread(given.masses, source), given.names)
        else:
            table = DenseTable(as_masses(given.masses), given.names)
    # The labels keep every digit, so they order outcomes that are one double.
    labels = given.outcomes.labels
    table.allows_outside = True
    table.ascending = None if isinstance(labels, list) else labels.argsort()
    return table
