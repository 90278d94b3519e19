"""Prove that the guarantee which a method reports follows from its proof, for all n, s, δ and σ.

No factor or epsilon is written here. Those of the method's registry entry are executed symbolically
and put into the last step of the proof. The premises of that step allow exactly the theorem's bound,
so anything smaller has a counterexample. The id of this claim is ``NAME.row``.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import z3

from hyposel_ref import solve
from hyposel_ref.algorithms.multiplicative import MAX_ROUNDS
from hyposel_ref.methods.interface import Method, Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from hyposel_ref.samples import MAX_OBSERVATIONS
from verify.engine.claim import claim, control
from verify.evidence.record import Inconclusive, Record
from verify.evidence.smt import entails, is_possible, reals, variables
from verify.evidence.symbolic import Path, paths, term
from verify.templates.assumptions import UNION
from verify.templates.last_step import (
    ALPHA,
    DELTA,
    FACTOR,
    LAST_STEPS,
    RATIO,
    SLACK,
    LastStep,
    N,
    S,
    meets_the_reported_bound,
    relevant,
)

MASS_ERROR, RESERVE, EPSILON, LOG = reals("mu kappa epsilon L")
RANGES = [N >= 2, S >= 1, S <= MAX_OBSERVATIONS, DELTA > 0, DELTA < 1]
LOGARITHM = "The logarithm rises, and turns products into sums."


def planned_setting(path: Path, method: Method, loss: Approximation, reserve: Any) -> Setting:
    n, samples, delta = map(path.symbolic, (N, S, DELTA))
    return solve.plan(method, n, samples, delta, loss, reserve, path)  # type: ignore[arg-type]


def _reported_bound(record: Record, name: str, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(record, change(METHODS[name]), LAST_STEPS[name])


def _budget(record: Record, name: str, change: Any = lambda method: method) -> None:
    method, step = change(METHODS[name]), LAST_STEPS[name]

    def planned(path: Path) -> Setting:
        loss = Approximation(path.symbolic(MASS_ERROR), path.symbolic(SLACK))
        return planned_setting(path, method, loss, path.symbolic(RESERVE))

    premises = [*RANGES, RESERVE >= 0, RESERVE < 1, MASS_ERROR >= 0, SLACK >= 0]
    for path, setting in paths(premises, planned):
        used, risk, sampling = (
            term(setting.samples),
            term(setting.risk),
            term(setting.error) - MASS_ERROR,
        )
        kept = [term(setting.n) >= N, used <= S, term(setting.slack) >= SLACK]
        kept += [term(setting.error) >= MASS_ERROR, risk > 0 if step.needs_risk else risk >= 0]
        tails = 0
        if step.sets is not None:
            (sets, upper), (share, lower) = _two_logarithms(path)
            kept += [share > 0, 2 * used * sampling * sampling >= upper - lower]
            # Hoeffding's two tails on each set that the proof needs, at that error.
            tails = 2 * step.sets * share / sets
            path.facts.extend(z3.Implies(q > step.sets - 1, q >= step.sets) for q in path.floors)
        spent = RESERVE * DELTA + risk + tails
        text = "The plan passes on n, s and σ, and the shares κ·δ, ζ and the tails fit into δ"
        entails(record, text, path.facts, z3.And(*kept, spent <= DELTA))


def _two_logarithms(path: Path) -> list[Any]:
    if len(path.logs) != 2:
        raise Inconclusive("the sampling error is not that of a union bound over sets")
    return path.logs


def _samples(record: Record, name: str, share: Fraction = Fraction(1)) -> None:
    method, step = METHODS[name], LAST_STEPS[name]

    def reported(path: Path) -> Any:
        ratio = path.symbolic(RATIO) if step.has_ratio else None
        setting = planned_setting(path, method, Approximation(), 0)
        assert method.epsilon
        return method.epsilon(
            replace(setting, alpha=path.symbolic(ALPHA), ratio=ratio, factor=path.symbolic(FACTOR))
        )

    assert step.samples
    premises = [
        *RANGES,
        ALPHA >= 0,
        3 * ALPHA <= 1,
        RATIO >= 0,
        RATIO <= 2,
        FACTOR > 2,
        FACTOR <= 3,
    ]
    premises += [S <= MAX_ROUNDS] * (step.sets is None)
    for path, epsilon in paths(premises, reported):
        sizes = [_power_within(path, argument) for argument, _ in path.logs]
        text = "Each argument of a logarithm lies within a power of 2n/δ"
        entails(
            record,
            text,
            facts_without(path.facts, "r_", "ln("),
            z3.And(*(within for _, within in sizes)),
        )
        logs = [abs(name) <= k * LOG for (k, _), (_, name) in zip(sizes, path.logs, strict=True)]
        enough = term(share * step.samples) * step.scale[1](path) * LOG <= S * EPSILON * EPSILON
        suffices = z3.Implies(enough, term(epsilon) <= EPSILON)
        *given, conclusion = path.shortened(
            [*path.facts, *logs, EPSILON > 0, EPSILON <= 1, suffices]
        )
        entails(
            record,
            "So with L = ln(2n/δ)",
            relevant(facts_without(given, "delta", "q_"), conclusion),
            conclusion,
        )


def facts_without(facts: list[Any], *starts: str) -> list[Any]:
    """Leave out the facts on variables whose names start so; that only weakens the premises."""
    return [f for f in facts if not any(name.startswith(starts) for name in variables(f))]


def _power_within(path: Path, argument: Any) -> tuple[int, Any]:
    """Return the least k of 1 and 2 with (2n/δ)^−k ≤ argument ≤ (2n/δ)^k, and that statement."""
    base = 2 * N / DELTA
    first = z3.And(argument <= base, argument * base >= 1)
    if not is_possible([*facts_without(path.facts, "r_", "ln("), z3.Not(first)]):
        return 1, first
    return 2, z3.And(argument <= base * base, argument * base * base >= 1)


def _one_per_cent_less(method: Method) -> Method:
    return replace(
        method, epsilon=lambda s: method.epsilon and method.epsilon(s) * Fraction(99, 100)
    )


def prove_the_reported_bound(name: str, step: LastStep) -> None:
    """Give a method the claims ``NAME.row``, ``NAME.budget`` and ``NAME.samples``."""
    LAST_STEPS[name] = step
    on_sets = step.sets is not None
    lower_bound = ("model.opt-lower-bound",) if on_sets else ()
    claim(
        f"{name}.row",
        "proved",
        f"For all n, s, δ and σ, the factor and epsilon that {name} reports are no smaller than "
        "the last step of its proof needs.",
        control("epsilon is 1% smaller", change=_one_per_cent_less),
        uses=(*step.uses, f"{name}.budget", *lower_bound),
    )(partial(_reported_bound, name=name))
    wrong: dict[str, Any] = {"sets": lambda n: max(1, n - 2)} if on_sets else {"risk_share": 2}
    claim(
        f"{name}.budget",
        "proved",
        f"For all n, s and δ, the chances that the approximation fails, that the coins of {name} "
        "do, and that any set which its proof needs is off by more than e, add up to at most δ.",
        control(
            "one set too few" if on_sets else "its coins get 2δ",
            change=lambda r: replace(r, **wrong),
        ),
        assumes=[LOGARITHM, UNION],
        uses=("model.sampling-error",) if on_sets else (),
    )(partial(_budget, name=name))
    if step.samples is None:
        return
    claim(
        f"{name}.samples",
        "proved",
        f"On an exact table, {step.samples}·{step.scale[0]}ln(2n/δ)/ε² samples make {name} report at "
        f"most ε, for ε ≤ 1{step.proviso}.",
        control("a quarter of those samples", share=Fraction(1, 4)),
        assumes=[LOGARITHM],
        uses=(f"{name}.row",),
    )(partial(_samples, name=name))
