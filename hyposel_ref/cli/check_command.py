"""``hyposel check``."""

from argparse import Namespace

import numpy as np

from hyposel_ref.api import as_generator
from hyposel_ref.candidates.base import Candidates
from hyposel_ref.candidates.real_line.line import LineCandidates, LineProblem
from hyposel_ref.certificate import ProofCertificate, find_flaw
from hyposel_ref.cli.certificate_file import Saved, load_certificate
from hyposel_ref.cli.inputs import Inputs, read_inputs, read_samples
from hyposel_ref.cli.report import name_of, reading_lines
from hyposel_ref.cli.terminal import printable, progress
from hyposel_ref.errors import InputError
from hyposel_ref.readers.named_list import parse_candidates
from hyposel_ref.samples import Sample, as_written
from hyposel_ref.words import counted

# Another version of SciPy may compute a CDF a little differently.
CDF_TOLERANCE = 1e-9
# Cells are refused if they can hide more distance than this, and twice what new cells would.
COARSE, RISK = 0.1, 0.005


def run(options: Namespace) -> int:
    saved = load_certificate(options.certificate)
    with progress():
        inputs = _inputs(options, saved)
        flaw = _flaw(saved, inputs.candidates, inputs.sample)
    if flaw:
        print(f"The certificate does not hold for these inputs: {printable(flaw)}.")
    else:
        _confirm(saved, inputs.candidates)
    print(*reading_lines(inputs.readings), sep="\n")
    return int(bool(flaw))


def _confirm(saved: Saved, candidates: Candidates) -> None:
    winner = name_of(saved.certificate.winner, candidates.names)
    if isinstance(saved.certificate, ProofCertificate):
        shown = "is no further from any than twice the error shown in it, which proves factor 3"
    else:
        shown = f"has the smallest max semi-distance, {saved.certificate.max_semi_distance:.6f}"
    print(f"The certificate holds: of {counted(candidates.n, 'candidate')}, {winner} {shown}.")
    if saved.proposed:
        print("The candidates, and the split of the samples, are those that it lists.")


def _inputs(options: Namespace, saved: Saved) -> Inputs:
    if saved.proposed is None:
        if not options.candidates:
            raise InputError("this certificate comes from select, so give its --candidates too")
        return read_inputs(options)
    if options.candidates:
        raise InputError("this certificate comes from fit and lists its own candidates")
    sample, reading = read_samples(options)
    lines = enumerate(saved.proposed.split("\n"), 1)
    candidates = parse_candidates(lines, f"the candidates in {options.certificate}")
    return Inputs(candidates, as_written(sample), {"samples": reading})


def _flaw(saved: Saved, candidates: Candidates, sample: Sample) -> str | None:
    if sample.total != saved.samples:
        return f"it was made from {counted(saved.samples, 'sample')}, not {sample.total:,}"
    if saved.proposing:
        places = np.searchsorted(sample.values, saved.proposing.values).clip(
            max=len(sample.values) - 1
        )
        counts = sample.counts.copy()
        counts[places] -= saved.proposing.counts
        if (
            (sample.values[places] != saved.proposing.values).any()
            or counts.min() < 0
            or not counts.any()
        ):
            return "it was made from other samples"
        sample = sample.recounted(counts)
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
