"""Run a method on a problem, and work out the guarantee of that run."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from hyposel_ref import bounds
from hyposel_ref.candidates.base import Candidates
from hyposel_ref.closeness.chosen import of_the_choice
from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import DEFAULT_FACTOR, Method, Outcome, Setting
from hyposel_ref.numeric import Real, Rng
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.selection import Selection

# Below this, the parts into which a method divides delta underflow.
SMALLEST_SHARED_DELTA = 1e-300


def plan(
    method: Method,
    n: int,
    samples: int,
    delta: float,
    loss: Approximation,
    reserve: float = 0,
    lib: Any = math,
) -> Setting:
    """Divide delta between the approximation, the method's coins and the sampling error.

    Claims: ``model.budget``, ``best-first.budget``.
    """
    left = delta * (1 - reserve)
    samples = min(samples, method.max_samples)
    error = loss.mass_error
    if sets := method.sets(n):
        error += bounds.sampling_error(sets, samples, left * (1 - method.risk_share), lib)
    return Setting(n, samples, delta, left * method.risk_share, error, loss.slack, lib=lib)


def require_within_reach(method: Method, n: int) -> None:
    """Refuse a number of candidates that the method would not finish."""
    if n > method.max_candidates:
        raise InputError(
            f"{method.name} takes at most {method.max_candidates:,} candidates, not {n:,}; "
            "use best-first, or fewer candidates"
        )


def guarantee(method: Method, setting: Setting) -> tuple[Real, Real | None]:
    """Return the factor and epsilon. Claims: ``best-first.row``, ``best-first.reported``."""
    return method.factor(setting), None if method.epsilon is None else method.epsilon(setting)


def solve(
    candidates: Candidates,
    problem: Problem,
    method: Method,
    delta: float,
    opt_bound: Real | None,
    rng: Rng,
    wanted_factor: Real = DEFAULT_FACTOR,
) -> Selection:
    """Return the method's answer with the guarantee that the spec proves for it."""
    n = problem.n
    require_within_reach(method, n)
    if method.risk_share and delta < SMALLEST_SHARED_DELTA:
        raise InputError(f"{method.name} needs a delta of {SMALLEST_SHARED_DELTA:g} or more")
    method.check(problem)
    reserve = problem.reserve(method.sets(n))
    lossless = plan(method, n, problem.sample.total, delta, Approximation(), reserve)
    method.check_setting(problem, lossless)
    loss = problem.approximation(method.sets(n), delta * reserve)
    setting = plan(method, n, problem.sample.total, delta, loss, reserve)
    setting = replace(setting, opt_bound=opt_bound or 0, alpha=problem.alpha, factor=wanted_factor)
    outcome = Outcome(0) if n == 1 and method.randomised else method.run(problem, setting, rng)
    setting = replace(setting, ratio=outcome.ratio, slack=setting.slack + outcome.slack)
    factor, epsilon = (1.0, 0.0) if n == 1 else guarantee(method, setting)
    least = problem.oracle.floor.min() if outcome.least is None else outcome.least

    index = outcome.index
    if outcome.weights is not None and np.count_nonzero(outcome.weights) == 1:
        index = int(outcome.weights.argmax())
    if index is not None:
        distribution = candidates.member(index)
    elif outcome.weights is not None:
        distribution = candidates.mixture(outcome.weights)
    else:
        distribution = outcome.masses if outcome.law is None else outcome.law
    closeness = of_the_choice(problem, distribution, index, outcome.weights, delta)
    return Selection(
        distribution=distribution,
        index=index,
        name=candidates.names[index] if candidates.names and index is not None else None,
        weights=outcome.weights,
        factor=float(factor),
        epsilon=None if epsilon is None else float(epsilon),
        delta=delta,
        opt_lower_bound=max(0.0, float(bounds.opt_lower_bound(least, setting.error))),
        queries=problem.oracle.queries,
        certificate=outcome.certificate,
        method=method.name,
        samples=setting.samples,
        outcomes=None if candidates.outcomes is None else list(candidates.outcomes),
        **closeness._asdict(),
    )
