import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import OptimizeResult
from scipy.special import entr

from hyposel_ref import InputError, samples, samples_needed, select
from hyposel_ref.algorithms import cutting
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods import cutting as method
from hyposel_ref.samples import Sample

NAME = "cutting-with-margin"


def run(table, counts, **options):
    return select(table, range(len(counts)), counts=counts, method=NAME, **{"rng": 0} | options)


def test_the_schedule_is_the_one_worked_by_hand():
    # A = 9 and L = ln(3000/δ) = 12, so μ⁴ = 9·25/10⁶, and μ² = 0.015.
    plan = cutting.schedule(math.e, 10**6, 3000 * math.exp(-12.001))
    assert plan == pytest.approx((0.015**0.5, 534, 1601), rel=1e-4)


def test_ten_times_the_accuracy_takes_over_ten_thousand_times_the_samples():
    few, many = (samples_needed(10, epsilon, 0.05, method=NAME) for epsilon in (0.2, 0.02))
    assert 10_000 < many / few < 15_000


def test_a_round_on_two_coins_is_the_one_worked_by_hand():
    # The cut is the fair coin, at 1/2 from both. The tests are the two tails: z = (1/4, 3/4).
    batches, cuts = [np.array([0.75, 0.25, 0])], []
    masses, lower = cutting.cut_with_margin(np.eye(2), 0.55, batches.pop, cuts.append)
    assert (masses.tolist(), batches, cuts) == ([0.5, 0.5], [], [1])
    assert lower == pytest.approx([0, 0.75 - 0.275])


def test_the_weights_of_largest_entropy_are_found():
    # The one cut asks for h₀ ≥ 0.7, and the rest is best spread evenly.
    surplus = np.array([[0.3, -0.7, -0.7]])
    bound, weights = cutting.entropy_bound(
        cutting.largest_entropy(np.ones(1), surplus, 1e-3), surplus
    )
    assert weights == pytest.approx([0.7, 0.15, 0.15], abs=1e-4)
    assert bound == pytest.approx(entr([0.7, 0.15, 0.15]).sum(), abs=1e-7)


def test_multipliers_that_overshoot_are_scaled_until_the_gap_closes(monkeypatch):
    monkeypatch.setattr(cutting, "solve_entropy", lambda start, *_: start)
    found = cutting.largest_entropy(np.array([2.5]), np.array([[0.3, -0.7, -0.7]]), 0.1)
    assert found == pytest.approx([math.log(0.7 / 0.15)])


def test_the_program_balances_the_cuts():
    assert cutting.solve_program(np.array([[3.0, 0], [0, 1]])) == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("wrong", [math.nan, -1.0, 1e9])
def test_solvers_that_fail_cost_only_rounds(wrong, monkeypatch):
    monkeypatch.setattr(cutting, "solve_entropy", lambda start, *_: np.full(len(start), wrong))
    monkeypatch.setattr(cutting, "solve_program", lambda surplus: np.full(len(surplus), wrong))
    table, truth = np.array([[4, 4, 0], [6, 0, 2], [0, 1, 7], [1, 7, 0]]) / 8, np.array([0, 0, 1])
    rounds = []
    masses, lower = cutting.cut_with_margin(
        table, 0.1, lambda: rounds.append(0) or np.append(truth, 0), lambda _: None
    )
    assert 3 <= len(rounds) <= 1 + 8 * math.log(4) / 0.1**2
    assert (abs(table - masses).sum(axis=1) / 2 <= lower + 0.1 + 1e-12).all()
    assert (lower <= 1 - table @ truth).all()


@pytest.mark.parametrize("size", [1, 1000, 10**9, 4 * 10**12])
def test_a_batch_of_trillions_has_its_exact_size(size, rng):
    whole = Sample(np.array([0, 2, 5]), np.array([1, 10**12, 3 * 10**12]))
    parts = method.split_exactly(whole, size, rng)
    taken, left = (np.bincount(part.values, part.counts, 6) for part in parts)
    assert (taken.sum(), (taken + left).tolist()) == (size, [1, 0, 10**12, 0, 0, 3 * 10**12])


def test_a_batch_that_was_topped_up_or_trimmed_is_uniform(rng, monkeypatch):
    monkeypatch.setattr(samples, "MAX_EXACT_SPLIT", 0)
    whole = Sample(np.arange(2), np.array([3, 4]))
    batches = (method.split_exactly(whole, 3, rng)[0] for _ in range(2000))
    seen = Counter(int(batch.counts[batch.values == 0].sum()) for batch in batches)
    wanted = 2000 * stats.hypergeom(7, 3, 3).pmf(range(4))
    assert stats.chisquare([seen[k] for k in range(4)], wanted).pvalue > 0.001


def test_it_beats_every_mixture_on_the_hard_instance(rng):
    instance = HardInstance(6, 2, 8)
    table, truth = instance.candidates().astype(float), instance.random_truth(3, rng).astype(float)
    counts = rng.multinomial(10**12, truth)
    found, mixed = (
        run(table, counts),
        select(table, range(len(truth)), counts=counts, method="mixture"),
    )
    ours, theirs = (abs(each.distribution - truth).sum() / 2 for each in (found, mixed))
    assert ours < 2 * instance.d0 < theirs
    assert 0 < found.opt_lower_bound <= instance.d0


def test_one_sample_gets_an_answer_that_guarantees_nothing():
    found = run(np.eye(3), [1, 0, 0])
    assert found.epsilon > 1
    assert found.distribution == pytest.approx([1 / 3] * 3)


def test_no_more_than_a_trillion_samples_are_used():
    assert run(np.eye(2), [2**52, 2**50]).samples == 10**12


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        (np.full((1001, 2), 0.5), "at most 1,000 candidates"),
        (np.full((2, 2**19), 2.0**-19), "at most 1,000,000 masses"),
        ([stats.norm(0), stats.norm(1)], "needs a finite domain"),
    ],
)
def test_what_is_past_its_limits_is_refused_before_any_cut(candidates, message, monkeypatch):
    monkeypatch.delattr(cutting, "cut_with_margin")
    with pytest.raises(InputError, match=message):
        run(candidates, [3, 1])


def test_the_schedule_on_more_candidates():
    # A = 25 and L = ln(5000/δ) = 12, so μ⁴ = 25·25/10⁶, and μ² = 0.025.
    plan = cutting.schedule(math.exp(3), 10**6, 5000 * math.exp(-12.001))
    assert plan.margin == pytest.approx(0.025**0.5, rel=1e-4)
    assert (plan.rounds, plan.batch) == (960, 961)


def test_the_thresholds_are_the_specs():
    assert [cutting.is_violated(lead, 0.5) for lead in (0.43, 0.4375)] == [True, False]
    assert [cutting.is_close_enough(far, 0.25, 0.5) for far in (0.75, 0.76)] == [True, False]
    assert cutting.first_multiplier(0.125, 0.5) == 0.375
    assert cutting.entropy_tolerance(0.5) == 1 / 128


@pytest.mark.filterwarnings("error")
def test_the_multipliers_are_least_for_u_and_never_negative():
    # U = ln(e^λ + e^(−2λ)) is least at λ = ln(2)/3. The second cut only raises it.
    surplus = np.array([[1.0, -2], [1, 1]])
    found = cutting.solve_entropy(np.ones(2), surplus, 1e-5)
    assert found == pytest.approx([math.log(2) / 3, 0], abs=1e-6)


def test_the_program_finds_a_negative_largest_surplus():
    surplus = np.array([[-1.0, -4], [-3, 0]])
    assert cutting.solve_program(surplus) == pytest.approx([0.5, 0.5])


def test_samples_outside_the_table_raise_every_lower_bound():
    # The first level is 1/2, and each test is 0 on its candidate's own point.
    masses, lower = cutting.cut_with_margin(np.eye(2), 0.1, lambda: np.array([0, 0, 1.0]), print)
    assert (masses.tolist(), lower.tolist()) == ([0.5, 0.5], [0.45, 0.45])


def test_a_solver_that_fails_or_goes_below_zero_does_no_harm(monkeypatch):
    surplus = np.array([[1.0, -2], [1, 1]])
    monkeypatch.setattr(cutting, "solve_entropy", lambda *_: np.array([0.2, -1]))
    assert cutting.largest_entropy(np.ones(2), surplus, 0.1).tolist() == [0.2, 0]
    monkeypatch.setattr("scipy.optimize.linprog", lambda *_, **__: OptimizeResult(success=False))
    assert cutting.solve_program(surplus).tolist() == [0, 0]
