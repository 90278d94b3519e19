"""The candidates and the sample that a command line names."""

from argparse import Namespace
from dataclasses import dataclass

from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.tables.masses import as_masses
from hyposel_ref.candidates.tables.table import DenseTable, Table
from hyposel_ref.cli.cluster import spread
from hyposel_ref.cli.files.mass_table import read_mass_table
from hyposel_ref.cli.files.named_list import is_named_list, read_named_list
from hyposel_ref.cli.files.observations import read_observations
from hyposel_ref.cli.files.outcomes import Outcomes
from hyposel_ref.cli.files.source import Source
from hyposel_ref.errors import InputError, placed
from hyposel_ref.samples import Sample


@dataclass(frozen=True)
class Inputs:
    """``outcomes`` labels the columns of a table; named distributions have none."""

    candidates: Candidates
    sample: Sample
    column: str
    outcomes: Outcomes | None


def sample_source(options: Namespace) -> Source:
    return Source(options.samples, options.encoding, options.decimal, options.sheet)


def read_inputs(options: Namespace) -> Inputs:
    """Read both files."""
    if options.candidates == options.samples == "-":
        raise InputError("only one of --candidates and --samples can be standard input")
    source = Source(options.candidates, options.encoding, sheet=options.candidates_sheet)
    candidates, outcomes = _read_candidates(source, bool(getattr(options, "scheduler", None)))
    observed = read_observations(sample_source(options), options.column, options.counts, outcomes)
    return Inputs(candidates, *observed, outcomes)


def _read_candidates(source: Source, on_cluster: bool) -> tuple[Candidates, Outcomes | None]:
    if is_named_list(source):
        if on_cluster:
            raise InputError(
                f"--scheduler needs a table of masses, and {source} names distributions"
            )
        return read_named_list(source), None
    table = read_mass_table(source)
    with placed(source):
        if on_cluster:
            from hyposel_ref.candidates.tables.distributed import DaskTable

            candidates: Table = DaskTable(spread(table.masses, source), table.names)
        else:
            candidates = DenseTable(as_masses(table.masses), table.names)
    candidates.allows_outside = True
    return candidates, table.outcomes
