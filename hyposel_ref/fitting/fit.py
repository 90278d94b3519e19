"""Split the data, propose on one part, and select on the other."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.algorithms.best_first import best_first
from hyposel_ref.api import as_generator, checked_delta
from hyposel_ref.bounds import sampling_error
from hyposel_ref.candidates.real_line.line import LineCandidates, LineProblem
from hyposel_ref.candidates.real_line.named import frozen
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import find_method
from hyposel_ref.numeric import Rng
from hyposel_ref.samples import Sample, as_written, read_sample, require_numbers
from hyposel_ref.selection import Selection
from hyposel_ref.solve import solve

MIN_SAMPLES = 4
# Proposals gain little from more, and the guarantee gains from every further sample.
MAX_PROPOSING = 10**6


class Leader(NamedTuple):
    """A family's best candidate. ``tied`` says that it is within the sampling error of the first."""

    family: str
    name: str
    distribution: Any
    max_semi_distance: float
    tied: bool


@dataclass(frozen=True, eq=False)
class Fit(Selection):
    """A selection among proposed candidates. ``samples`` counts both parts of the data.

    Attributes:
        selection_samples: How many observations the guarantee rests on.
        ranking: The best candidate of each family, the choice first.
        notes: What was noticed in the data, and which families could not be fitted.
    """

    selection_samples: int
    ranking: list[Leader] = field(repr=False)
    notes: list[str]


class Fitting(NamedTuple):
    """A result, with what a certificate or a picture needs besides."""

    result: Fit
    problem: LineProblem
    proposing: Sample
    leaders: list[int]


def fit(
    samples: Any, *, families: Any = None, delta: float = 0.05, rng: Any = None, counts: Any = None
) -> Fit:
    """Propose distributions for these numbers, and select one with a guarantee.

    OPT in the guarantee is the distance of the best candidate proposed, not of a whole family.

    Args:
        samples: The observations.
        families: Names of SciPy families to use; by default all that suit the data.
        delta: The failure probability.
        rng: Whatever ``numpy.random.default_rng`` accepts.
        counts: How often each of ``samples`` occurred.
    """
    return fit_sample(read_sample(samples, counts), families, delta, as_generator(rng)).result


def fit_sample(sample: Sample, families: Any, delta: float, rng: Rng) -> Fitting:
    # Importing this imports SciPy.
    from hyposel_ref.fitting.proposals import checked_families, may_be_counts, propose

    families, delta = checked_families(families), checked_delta(delta)
    require_numbers(sample)
    if sample.total < MIN_SAMPLES:
        raise InputError(f"fit needs at least {MIN_SAMPLES} samples, not {sample.total}")
    proposing, selecting = as_written(sample).split(min(sample.total // 2, MAX_PROPOSING), rng)
    # A negative value in either part rules out counts. That lets the selection's own samples choose
    # between two sets of candidates, so each set gets half of delta.
    undecided = families is None and may_be_counts(proposing)
    proposals = propose(proposing, families, undecided and bool(sample.values[0] >= 0))
    members = [law for laws in proposals.laws.values() for law in laws]
    candidates = LineCandidates(members, list(map(repr, members)))
    problem = candidates.problem_for(selecting, rng)
    selection = solve(
        candidates, problem, find_method("best-first"), delta / (1 + undecided), None, rng
    )
    leaders, ranking = zip(*_ranking(problem, proposals.laws, delta), strict=True)
    if candidates.n == 1:
        missed = 1 - problem.table.frequencies(problem.sample) @ (problem.table.member(0) > 0)
        proposals.notes.append(
            "Only one candidate was proposed, so the guarantee says nothing. "
            f"It gives no mass to {max(missed, 0):.1%} of the other samples."
        )
    changes: dict[str, Any] = {
        "distribution": ranking[0].distribution,
        "samples": sample.total,
        "delta": delta,
        "selection_samples": selecting.total,
        "ranking": list(ranking),
        "notes": proposals.notes,
    }
    return Fitting(Fit(**(vars(selection) | changes)), problem, proposing, list(leaders))


def _ranking(
    problem: LineProblem, laws: dict[str, list[Any]], delta: float
) -> list[tuple[int, Leader]]:
    ends = np.cumsum([0, *map(len, laws.values())])
    found = [best_first(problem.oracle, np.arange(*ends[k : k + 2])) for k in range(len(laws))]
    limit = min(best.max_semi_distance for best in found)
    limit += sampling_error(max(problem.n - 1, 1), problem.sample.total, delta)
    leaders = []
    for family, best in zip(laws, found, strict=True):
        law, largest = problem.line.members[best.winner], float(best.max_semi_distance)
        leader = Leader(family, repr(law), frozen(law), largest, bool(largest <= limit))
        leaders.append((best.winner, leader))
    return sorted(leaders, key=lambda pair: pair[1].max_semi_distance)
