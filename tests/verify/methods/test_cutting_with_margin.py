"""Each bug planted in cutting-with-margin fails the claim that speaks of its step."""

import numpy as np
import pytest

from hyposel_ref.algorithms import cutting, improper
from hyposel_ref.methods import cutting as runner
from verify.engine.claim import REGISTRY
from verify.engine.discovery import all_claims
from verify.evidence.record import Record, Rejected

all_claims()
SCHEDULE, SPLIT, MARGIN = cutting.schedule, runner.split_exactly, cutting.margin_of
ENTROPY = cutting.largest_entropy


def first_outcomes(sample, size, rng):
    taken = np.diff(np.minimum(np.cumsum(sample.counts), size), prepend=0)
    return sample.recounted(taken), sample.recounted(sample.counts - taken)


def shorter(field):
    def schedule(*arguments):
        plan = SCHEDULE(*arguments)
        return plan._replace(**{field: getattr(plan, field) - 1})

    return schedule


BUGS = {
    "a batch is used again": (
        runner,
        "split_exactly",
        lambda s, *r: (SPLIT(s, *r)[0], s),
        "algorithm",
    ),
    "batches are not random": (runner, "split_exactly", first_outcomes, "algorithm"),
    "a billion is split roughly": (runner, "split_exactly", lambda s, *r: s.split(*r), "algorithm"),
    "no error is taken off": (cutting, "lower_bound", lambda z, margin: z, "algorithm"),
    "every cut is a round": (cutting, "is_violated", lambda *_: False, "algorithm"),
    "no program is solved": (cutting, "solve_program", lambda s: np.zeros(len(s)), "algorithm"),
    "the multipliers overshoot": (
        cutting,
        "largest_entropy",
        lambda *a: 2 * ENTROPY(*a),
        "algorithm",
    ),
    "ties count as above": (cutting, "split_tests", lambda t, w, _, q: 1.0 * (t < q), "algorithm"),
    "the weights are ignored": (
        cutting,
        "normalised_quantile",
        lambda masses, w: improper.normalised_quantile(masses, np.full(w.shape, 1 / len(w))),
        "algorithm",
    ),
    "it stops early": (cutting, "is_close_enough", lambda v, y, m: v - y <= 1.1 * m, "guarantee"),
    "it never stops": (cutting, "is_close_enough", lambda v, y, m: v - y <= 0.9 * m, "rounds"),
    "too much is taken off": (cutting, "lower_bound", lambda z, margin: z - 0.6 * margin, "rounds"),
    "a round too few": (cutting, "schedule", shorter("rounds"), "schedule"),
    "a sample too few": (cutting, "schedule", shorter("batch"), "schedule"),
    "a smaller margin": (cutting, "margin_of", lambda *a: MARGIN(*a) * 0.99, "schedule"),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_fails_its_claim(bug, monkeypatch):
    module, name, wrong, part = BUGS[bug]
    monkeypatch.setattr(module, name, wrong)
    claim = REGISTRY[f"cutting-with-margin.{part}"]
    with pytest.raises(Rejected):
        claim.evidence(Record(claim.id))
