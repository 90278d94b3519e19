"""Fit a law to all the data, and give it a guarantee by way of a selection on half of them."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from hyposel_ref.api import as_generator, checked_delta
from hyposel_ref.classes import Classes, read_data
from hyposel_ref.errors import InputError
from hyposel_ref.fitting.held_out import Grouped, HeldOut, Numbers, refit_epsilon
from hyposel_ref.methods.table import find_method
from hyposel_ref.numeric import Real, Rng
from hyposel_ref.samples import Sample
from hyposel_ref.selection import Selection
from hyposel_ref.solve import solve

if TYPE_CHECKING:
    from hyposel_ref.fitting.proposals import Proposals

MIN_SAMPLES = 4
# The share of delta for the bound on the distance between the selected law and the reported one.
REFIT_SHARE = 0.05
# The choice among the proposals also gets neighbours, so many standard errors away.
NEIGHBOURS = 1.5


class Leader(NamedTuple):
    """A family's law, fitted to all the data.

    ``max_semi_distance`` is that of the family's best proposal, on the selecting part. ``tied``
    says that the law fits nearly as well as the choice.
    """

    family: str
    name: str
    distribution: Any
    max_semi_distance: float
    tied: bool


@dataclass(frozen=True, eq=False)
class Fit(Selection):
    """A law fitted to all the data. ``index`` and ``certificate`` are those of ``selected``.

    Attributes:
        selection_samples: How many observations the guarantee rests on.
        ranking: The law of each family, the choice first.
        notes: What was noticed in the data and in the fit, and which families could not be fitted.
        selected: The name of the proposal that the selection chose.
        refit_distance: The choice is at most this far from that proposal. It is part of epsilon.
    """

    selection_samples: int
    ranking: list[Leader] = field(repr=False)
    notes: list[str]
    selected: str = field(default="", repr=False, kw_only=True)
    refit_distance: float = field(default=0.0, repr=False, kw_only=True)


class Fitting(NamedTuple):
    """A result, with what a report, a certificate or a picture needs besides."""

    result: Fit
    parts: HeldOut
    final: "Proposals"
    cautions: list[str]


def fit(
    samples: Any, *, families: Any = None, delta: float = 0.05, rng: Any = None, counts: Any = None
) -> Fit:
    """Return the simplest law that fits these numbers, with how far it may be from the truth.

    OPT in the guarantee is the distance of the best candidate proposed, not of a whole family.

    Args:
        samples: The observations: numbers, or labels of classes such as "0-10" and ">200".
        families: Names of families to use; by default all that suit the data.
        delta: The failure probability.
        rng: Whatever ``numpy.random.default_rng`` accepts. The choice of a family does not use it.
        counts: How often each of ``samples`` occurred.
    """
    return fit_data(read_data(samples, counts), families, delta, as_generator(rng)).result


def shares_of(delta: Real) -> tuple[Real, Real]:
    """Divide delta between the selection and the refit. Claim: ``fit.refit``."""
    return delta - delta * REFIT_SHARE, delta * REFIT_SHARE


def fit_data(data: Sample | Classes, families: Any, delta: float, rng: Rng) -> Fitting:
    # Importing these imports SciPy.
    from hyposel_ref.fitting import proposals, remarks

    families, delta = proposals.checked_families(families), checked_delta(delta)
    if data.total < MIN_SAMPLES:
        raise InputError(f"fit needs at least {MIN_SAMPLES} samples, not {data.total}")
    parts = Grouped(data, rng) if isinstance(data, Classes) else Numbers(data, rng)
    final = proposals.propose(parts.whole, parts.grid, families)
    law = final.law

    offered = _offered(parts, families)
    selecting_delta, refit_delta = shares_of(delta)
    parts.select_among([each for laws in offered.values() for each in laws], rng)
    selection = solve(
        parts.candidates, parts.problem, find_method("best-first"), selecting_delta, None, rng
    )
    assert selection.index is not None
    selected = parts.members[selection.index]
    is_same = repr(selected) == repr(law)
    apart = 0.0 if is_same else min(1.0, float(parts.distance(selected, law, refit_delta, rng)))

    cautions = remarks.on_the_bounds(parts) + remarks.on_the_fit(final, parts)
    ranking = _ranking(final, offered, parts)
    changes: dict[str, Any] = {
        "distribution": ranking[0].distribution,
        "name": ranking[0].name,
        "epsilon": refit_epsilon(selection.epsilon, apart),
        "delta": delta,
        "samples": data.total,
        "selection_samples": selection.samples,
        "ranking": ranking,
        "notes": [*final.notes, *remarks.on_the_data(final, parts), *cautions],
        "selected": selection.name,
        "refit_distance": apart,
    }
    changes |= parts.closeness(law, delta)._asdict()
    return Fitting(Fit(**(vars(selection) | changes)), parts, final, cautions)


def _offered(parts: HeldOut, families: list[str] | None) -> dict[str, list[Any]]:
    """Return each family's candidates, from the proposing part alone. Claim: ``fit.independence``."""
    from hyposel_ref.fitting import proposals

    try:
        half = proposals.propose(parts.proposing, parts.proposing_grid, families)
    except InputError:  # So few values may suit none of the families that were asked for.
        half = proposals.propose(parts.proposing, parts.proposing_grid, None)
    offered = {family: [law] for family, law in half.laws.items()}
    offered[half.choice] += half.neighbours(NEIGHBOURS)
    return offered


def _ranking(final: "Proposals", offered: dict[str, list[Any]], parts: HeldOut) -> list[Leader]:
    from hyposel_ref.candidates.real_line.frozen import frozen

    largest = iter(parts.max_semi_distances().tolist())
    least = {family: min(next(largest) for _ in laws) for family, laws in offered.items()}
    least.setdefault(final.choice, min(least.values()))
    choice, *others = (
        Leader(family, repr(law), frozen(law), least[family], family in final.tied)
        for family, law in final.laws.items()
        if family in least
    )
    return [choice._replace(tied=True), *sorted(others, key=lambda each: each.max_semi_distance)]
