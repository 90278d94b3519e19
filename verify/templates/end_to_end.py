"""End-to-end checks, made alike for every method."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
from hypothesis import strategies as st
from hypothesis import target

from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.methods.interface import Method, Outcome
from hyposel_ref.numeric import Real, Rng
from verify.engine.claim import claim, control
from verify.evidence.binomial import TEST_LEVEL, most_failures, rate_at_most
from verify.evidence.exact import holds, require
from verify.evidence.properties import for_all
from verify.evidence.record import Record, Rejected
from verify.harness import trials
from verify.harness.definitions import Instance
from verify.harness.instances import instances, near_tight, needle
from verify.harness.trials import RISK, Trial

# One unlucky run proves nothing, so it is repeated, at a level divided among a search's cases.
REPEATS, REPEAT_LEVEL = 40, TEST_LEVEL / 10_000
SAMPLES = 20_000


def _judge(run: Callable[[Rng], Trial], seed: int, by_chance: bool) -> Trial:
    """Return a run that met the bound, or reject the method."""
    rng = np.random.default_rng(seed)
    trial = run(rng)
    if trial.violated and by_chance:
        again = [run(rng) for _ in range(REPEATS)]
        if sum(t.violated for t in again) <= most_failures(REPEATS, RISK, REPEAT_LEVEL):
            return next(t for t in again if not t.violated)
    require(trial.sound_lower_bound, "the lower bound exceeds OPT")
    require(
        not trial.violated,
        f"distance {float(trial.error):.6g} against the bound {float(trial.bound):.6g}",
    )
    return trial


def _floats(instance: Instance) -> DenseTable:
    return DenseTable(np.array(instance.table, float))


def _sampled(method: Method, instance: Instance, table: DenseTable, size: int, rng: Rng) -> Trial:
    counts = rng.multinomial(size, np.array(instance.target, float))
    return trials.with_counts(method, instance, table, counts, RISK, rng)


def _end_to_end(record: Record, method: Method, size: int) -> None:
    seeds = st.integers(0, 99)
    if method.sets(2):
        _on_semi_distances(record, method, seeds)

    def on_samples(case: tuple[Instance, int]) -> bool:
        instance, seed = case
        return _judge(
            lambda rng: _sampled(method, instance, _floats(instance), size, rng), seed, True
        ).discriminating

    for_all(record, f"{size:,} real samples", st.tuples(instances(), seeds), on_samples, 40)


def _on_semi_distances(record: Record, method: Method, seeds: st.SearchStrategy[int]) -> None:
    # The binary search needs some resolution at which to stop.
    exact = Fraction(1, 2**20) if method.name == "threshold" else Fraction(0)
    worst: list[tuple[Real, ...]] = [(0, 0, 0)]

    def without_noise(case: tuple[Instance, int]) -> bool:
        instance, seed = case
        trial = _judge(
            partial(trials.with_noise, method, instance, exact, [0]), seed, method.randomised
        )
        if instance.opt:
            target(float(trial.error / trial.bound))
            worst.append(
                (trial.error / trial.bound, trial.error / instance.opt, trial.bound / instance.opt)
            )
        return trial.discriminating

    def with_noise(case: tuple[Instance, int, Fraction, list[int]]) -> bool:
        instance, seed, error, signs = case
        run = partial(trials.with_noise, method, instance, error, [sign * error for sign in signs])
        trial = _judge(run, seed, method.randomised)
        target(float(trial.error / trial.bound))
        return trial.discriminating

    for_all(record, "Exact semi-distances", st.tuples(instances(), seeds), without_noise, 70)
    share, ratio, allowed = map(float, max(worst))
    text = "The worst ratio to OPT" + (" comes within 5% of the bound" if allowed < 3.1 else "")
    holds(
        record,
        text,
        share >= 0.95 or allowed >= 3.1,
        f"{ratio:.3f}, where the bound is {allowed:.3f}",
    )
    errors = st.sampled_from([Fraction(1, 64), Fraction(1, 512), Fraction(1, 12)])
    signs = st.lists(st.sampled_from([1, -1, 0]), min_size=1, max_size=15)
    for_all(
        record,
        "Adversarial noise of size e",
        st.tuples(instances(), seeds, errors, signs),
        with_noise,
        60,
    )


def _failure_rate(record: Record, method: Method, size: int) -> None:
    rng, runs = record.rng(), record.effort(40, 5)
    far_apart = needle(12, 9, Fraction(1, 64))
    # Half of the candidates are nearly at the bound, and the other half is past it.
    close = near_tight(3, 9, 2)
    ends = np.eye(len(close.target), dtype=int)[[1, 3, 5]]
    close = Instance(
        (*(tuple(map(Fraction, row.tolist())) for row in ends), *close.table), close.target
    )
    for name, instance in (
        ("One good candidate in 12", far_apart),
        ("A near-tight instance", close),
    ):
        # A new table for each run, or a structure built on it would be shared.
        results = [_sampled(method, instance, _floats(instance), size, rng) for _ in range(runs)]
        require(all(trial.discriminating for trial in results), "no candidate violates the bound")
        rate_at_most(record, name, sum(trial.violated for trial in results), runs, RISK)


def _exact_failure(record: Record, method: Method) -> None:
    size, delta, half, rng = 600, 0.2, Fraction(1, 2), record.rng()

    def coins(shift: Fraction) -> Instance:
        return Instance(
            tuple((half + s, half - s) for s in (shift, -shift, Fraction(0))), (half, half)
        )

    # The wrong candidates sit just past the bound, where sampling confuses them most often.
    probe = coins(Fraction(1, 16))
    bound = trials.with_counts(method, probe, _floats(probe), [290, 310], delta, rng).bound
    # A mixture spreads its weight, so it takes further candidates to carry it past the bound.
    shift = Fraction(math.ceil((1600 if method.output == "weights" else 1100) * bound), 1024)
    instance, failure = coins(shift), Fraction(0)
    table = _floats(instance)
    for heads in range(size + 1):
        trial = trials.with_counts(method, instance, table, [heads, size - heads], delta, rng)
        failure += Fraction(math.comb(size, heads), 2**size) * trial.violated
        if heads == size // 2 and not trial.discriminating:
            raise Rejected("no candidate violates the bound")
    holds(
        record,
        f"Coins of bias 0 and ±{shift}",
        failure <= delta,
        f"probability {float(failure):.3g} against δ = {delta}",
    )


def check_end_to_end(method: Method, labels: tuple[str, ...], size: int) -> None:
    """Give a method the claims ``NAME.end-to-end`` and ``NAME.failure-rate``."""
    blind = control(
        "it returns the first candidate", method=replace(method, run=lambda *_: Outcome(0, least=0))
    )
    epsilon = method.epsilon
    assert epsilon
    claim(
        f"{method.name}.end-to-end",
        "tested",
        f"{method.name} meets its reported bound, and its lower bound, against the exact OPT, on "
        "instances with ties, zeros, duplicates and near-tight ratios.",
        blind,
        labels,
    )(partial(_end_to_end, method=method, size=size))
    if method.randomised:
        statement = f"On real samples, {method.name} fails with probability at most δ."
        claim(f"{method.name}.failure-rate", "tested", statement, blind, labels)(
            partial(_failure_rate, method=method, size=size)
        )
    else:
        claim(
            f"{method.name}.failure-rate",
            "exhaustive",
            f"Summed over all samples of 600 fair tosses, {method.name} fails with probability at most δ.",
            control(
                "epsilon is 20 times smaller",
                method=replace(method, epsilon=lambda s: epsilon(s) / 20),
            ),
            labels,
        )(partial(_exact_failure, method=method))
