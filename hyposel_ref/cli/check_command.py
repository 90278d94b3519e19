"""``hyposel check``."""

from argparse import Namespace

import numpy as np

from hyposel_ref.api import as_generator
from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.real_line.line import LineCandidates, LineProblem
from hyposel_ref.certificate import ProofCertificate, find_flaw
from hyposel_ref.classes import Classes
from hyposel_ref.cli.certificate_file import Saved, SavedFit, load_certificate, open_ended
from hyposel_ref.cli.inputs import read_data, read_inputs
from hyposel_ref.cli.report import downward, name_of, reading_lines, upward
from hyposel_ref.cli.terminal import printable, progress
from hyposel_ref.errors import InputError
from hyposel_ref.fitting.held_out import (
    FINE_CELLS,
    class_distance,
    class_numbers,
    class_table,
    line_distance,
    snapped,
)
from hyposel_ref.readers.named_list import parse_candidates, parse_law
from hyposel_ref.samples import Sample, as_written
from hyposel_ref.words import counted

# Another version of SciPy may compute a CDF a little differently.
CDF_TOLERANCE = 1e-9
# Cells are refused if they can hide more distance than this, and twice what new cells would.
COARSE, RISK = 0.1, 0.005


def run(options: Namespace) -> int:
    saved = load_certificate(options.certificate)
    if bool(saved.fit) == bool(options.candidates):
        raise InputError(
            "this certificate comes from fit and lists its own candidates"
            if saved.fit
            else "this certificate comes from select, so give its --candidates too"
        )
    with progress():
        if saved.fit:
            data, reading = read_data(options)
            lines, readings = enumerate(saved.fit.proposed, 1), {"samples": reading}
            proposed = parse_candidates(lines, f"the candidates in {options.certificate}")
            candidates: Candidates = proposed
            flaw = _flaw_of_a_fit(saved, saved.fit, proposed, data)
        else:
            inputs = read_inputs(options)
            candidates, readings = inputs.candidates, inputs.readings
            flaw = _other_size(saved, inputs.sample) or _flaw(saved, candidates, inputs.sample)
    if flaw:
        print(f"The certificate does not hold for these inputs: {printable(flaw)}.")
    else:
        _confirm(saved, candidates)
    print(*reading_lines(readings), sep="\n")
    return int(bool(flaw))


def _confirm(saved: Saved, candidates: Candidates) -> None:
    winner = name_of(saved.certificate.winner, candidates.names)
    if isinstance(saved.certificate, ProofCertificate):
        shown = "is no further from any than twice the error shown in it, which proves factor 3"
    else:
        shown = f"has the smallest max semi-distance, {saved.certificate.max_semi_distance:.6f}"
    print(f"The certificate holds: of {counted(candidates.n, 'candidate')}, {winner} {shown}.")
    if saved.fit:
        print("The candidates, and the split of the samples, are those that it lists.")
    if saved.fit and saved.fit.reported:
        name, distance = saved.fit.reported
        print(
            f"The law that fit reported, {printable(name)}, is within {upward(distance)} of that one."
        )


def _other_size(saved: Saved, data: Sample | Classes) -> str | None:
    if data.total == saved.samples:
        return None
    return f"it was made from {counted(saved.samples, 'sample')}, not {data.total:,}"


def _flaw_of_a_fit(
    saved: Saved, fit: SavedFit, proposed: LineCandidates, data: Sample | Classes
) -> str | None:
    if flaw := _other_size(saved, data):
        return flaw
    edges = data.edges if isinstance(data, Classes) else None
    if fit.edges != (None if edges is None else open_ended(edges)):
        return "it was made from other classes"
    sample = _without(
        class_numbers(data) if isinstance(data, Classes) else as_written(data), fit.proposing
    )
    if sample is None:
        return "it was made from other samples"
    proposed.least_samples = FINE_CELLS if fit.reported else 0
    candidates = proposed if edges is None else class_table(proposed.members, edges)
    flaw = _flaw(saved, candidates, snapped(sample, fit.grid))
    if flaw or not fit.reported:
        return flaw
    laws = proposed.members[saved.certificate.winner], parse_law(fit.reported[0])
    # The stated bound holds a random allowance, so only what is sure can refute it.
    shown = (
        line_distance(*laws, RISK, as_generator(0))[0]
        if edges is None
        else class_distance(*laws, edges)[0]
    )
    if shown <= fit.reported[1] + CDF_TOLERANCE:
        return None
    least, claimed = downward(shown), downward(fit.reported[1])
    return f"the reported law is at least {least} from the winner, not within {claimed}"


def _without(sample: Sample, part: Sample) -> Sample | None:
    """Return what is left of a sample, or None if this is no part of it."""
    places = np.searchsorted(sample.values, part.values).clip(max=len(sample.values) - 1)
    counts = sample.counts.copy()
    counts[places] -= part.counts
    if (sample.values[places] != part.values).any() or counts.min() < 0 or not counts.any():
        return None
    return sample.recounted(counts)


def _flaw(saved: Saved, candidates: Candidates, sample: Sample) -> str | None:
    rng = as_generator(0)
    if not isinstance(candidates, LineCandidates):
        problem = candidates.observe(sample, rng)
        return find_flaw(problem.oracle, saved.certificate, problem.tolerance())
    if saved.cells is None or not candidates.fits_on(saved.cells):
        return "it was made for other candidates"
    problem = LineProblem(candidates, saved.cells, candidates.table_on(saved.cells), sample, rng)
    slack = problem.approximation(0, RISK).slack
    if (
        slack > COARSE
        and slack > 2 * candidates.problem_for(sample, rng).approximation(0, RISK).slack
    ):
        return "its cells are too coarse to tell the candidates apart"
    return find_flaw(problem.oracle, saved.certificate, CDF_TOLERANCE)
