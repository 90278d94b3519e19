"""What the methods that compare densities see at a point."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import Mixture, prepare
from hyposel_ref.candidates import laws
from hyposel_ref.candidates.densities.profiles import Profiles
from hyposel_ref.candidates.real_line.named import Rounded
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import holds
from verify.evidence.record import Record
from verify.pipeline.real_line.expected import observed
from verify.templates.expected_report import is_refused, require_close


def _summed(candidates: Any, points: Array) -> Array:
    profiles = Profiles(candidates)
    return np.asarray(np.logaddexp(profiles.logs(points, True), profiles.logs(points, False)))


@claim(
    "way.profiles",
    "tested",
    "A profile holds the candidates' atoms where any has one, and else their densities, which are 0 "
    "where they draw nothing. A sample that counts as a point of a lattice is moved onto it.",
    control("atoms and densities are added", logs=_summed),
)
def _profiles(
    record: Record, logs: Callable[[Any, Array], Array] = lambda c, x: Profiles(c).logs(x)
) -> None:
    rng, bell = record.rng(), stats.norm()
    spiked = prepare([Mixture([stats.bernoulli(0.2), bell], [0.25, 0.75]), bell])
    wanted = [[0.05, 0], [0.75 * bell.pdf(0.5), bell.pdf(0.5)]]
    require_close("the profiles", np.exp(logs(spiked, np.array([1, 0.5]))), wanted)

    circle, points = stats.vonmises(0.5), np.array([1, 3.2, -7])
    unlogged = SimpleNamespace(dist=circle.dist, pdf=circle.pdf)
    found = [np.exp(laws.log_density(law, points)) for law in (circle, unlogged)]
    holds(record, "A circle has one turn", np.allclose(found, [circle.pdf(1), 0, 0], 1e-12, 0))

    # The first and the last cell of the lattice, and of the rest of the line.
    values = np.array([-50.05, -50 + 1e-12, 0.25, 0.3 + 1e-16, 50 - 1e-12, 50.05])
    tenths = prepare([Rounded(bell, 0.1), Rounded(stats.norm(1), 0.1)])
    moved = observed(tenths, values, [1] * 6).points().values.tolist()
    holds(record, "Samples near a lattice", moved == [-50.05, -50, 0.25, 0.3, 50, 50.05])

    def draws_onto_an_atom(law: Any) -> bool:
        members = [law, stats.bernoulli(0.5)]
        source = SimpleNamespace(members=members, names=None, draw=lambda _, k, rng: np.ones(k))
        return not is_refused(Profiles(source).draws, np.array([0]), rng)

    accepted = [draws_onto_an_atom(stats.uniform(start, 2)) for start in (0, 5)]
    holds(record, "A draw is refused only if its own density is lost", accepted == [True, False])
