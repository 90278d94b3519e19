"""The Coq theorems of ``factor-two``, and its agreement with the reference."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any
from unittest.mock import patch

from hyposel_ref.algorithms import factor_two
from hyposel_ref.algorithms.factor_two import IDLE, KEPT, READ, Coin, Constants, Draw
from hyposel_ref.algorithms.multiplicative import MAX_ROUNDS
from hyposel_ref.algorithms.weighted_quantiles import Rounds
from hyposel_ref.methods.factor_two import table_masses
from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array, Indices, Rng
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import Coins, listed, rational
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.record import Inconclusive, Record
from verify.templates.coq.agreement import (
    ON_TABLES,
    TOLERANCE,
    agreement,
    drawn_samples,
    tables_for,
)
from verify.templates.coq.guarantee import LEAST, Guarantee
from verify.templates.coq.theorem import (
    Formal,
    cost_in_coq,
    guarantee_in_coq,
    samples_in_coq,
    theorem_in_coq,
)

NAME = "factor-two"


def _played(value: Callable[[Setting, Constants], Any], otherwise: Any = None) -> Any:
    """Return a number of a run. With too few samples the reference has no such numbers."""

    def shipped(s: Setting) -> Any:
        sizes = s.n, s.samples, s.risk, s.lib
        return (
            value(s, factor_two.constants(*sizes)) if factor_two.has_enough(*sizes) else otherwise
        )

    return shipped


def _opt_bound(s: Setting, numbers: Constants) -> Any:
    drift = factor_two.drift_of(factor_two.odds_of(s.n, s.samples, s.risk, s.lib))
    return factor_two.opt_lower_bound(s.lib.symbolic(LEAST), drift, numbers)


_Q, _R, _GAMMA = (f"{name} n used delta" for name in ("odds", "two_drift", "two_margin"))
guarantee_in_coq(
    NAME,
    Guarantee(
        "FactorTwo",
        "of_factor_two",
        "of_improper",
        {
            "delta": lambda s: s.risk,
            "INR (round_limit n used delta)": _played(lambda _, numbers: numbers.rounds, 0),
            f"1 - {_GAMMA}": _played(lambda _, numbers: numbers.share),
            f"{_Q} / (1 + {_Q})": _played(lambda _, numbers: numbers.step),
            f"{_GAMMA} / 2": _played(lambda _, numbers: numbers.floor),
            f"Rmin (least - {_GAMMA} / 2) ((1 - {_GAMMA}) * least) - {_R}": _played(_opt_bound),
        },
        (f"{NAME}.formal-sampler", f"{NAME}.formal-few"),
    ),
)
samples_in_coq(NAME, limit=f"The reference uses at most {MAX_ROUNDS:,} samples.")
cost_in_coq(
    NAME,
    "cost",
    "On any domain, and whatever it is told, a run takes at most s samples, T draws and nT "
    "densities.",
    "(INR s)",
    "(INR s - 1)",
)
cost_in_coq(NAME, "rate", "T is at most 3s + s·√(s/(8·ln(6n/δ))).", "8 * ln", "32 * ln")
theorem_in_coq(
    f"{NAME}.formal-sampler",
    Formal(
        "factor_two_sampler_statement",
        "FactorTwo",
        "However the run goes, a try of the sampler takes at most one draw and n densities, succeeds "
        "with probability at least γ²/(2 + γ²), and then has exactly the law Q. With probability 1 − δ, "
        "if 2·OPT + ε < 1, it succeeds with probability at least γ(1 − ε)/(2 + γ²).",
        "= success rounds * under",
        "= under",
    ),
)
theorem_in_coq(
    f"{NAME}.formal-few",
    Formal(
        "factor_two_few_statement",
        "FactorTwo",
        "With too few samples no round is played, Q is the even mixture, and ε is 1.",
        "eps of_factor_two = 1",
        "eps of_factor_two < 1",
    ),
)

MOST_ROUNDS = 8
# The fractions grow so fast that Coq can follow only this many changes of the weights.
MOST_CHANGES = 3


def _watched(
    masses: Array, outcomes: Indices, numbers: Constants, coins: Any
) -> tuple[Array, list[tuple[Rounds, int]], int]:
    """Return the reference's Q, its rounds before they are merged, and its number of draws."""
    play, rounds, draws = factor_two.play, [], []

    def watched(
        n: int, samples: Iterable[Array], draw: Draw, coin: Coin, given: Constants
    ) -> Iterator[tuple[Rounds, int]]:
        def counted(weights: Array) -> Array:
            draws.append(weights)
            return draw(weights)

        for played in play(n, samples, counted, coin, given):
            rounds.append(played)
            yield played

    with patch.object(factor_two, "play", watched):
        return table_masses(masses, outcomes, numbers, coins), rounds, len(draws)


def _short_run(table: Table, stretch: float, rng: Rng) -> tuple[Run, list[int], bool]:
    """Return a run, the signs of its rounds, and whether it read every sample."""
    # A level that is exactly some candidates' weight would leave the quantile to rounding.
    c, step = Fraction(int(rng.integers(12, 22)), 23), Fraction(1, int(rng.integers(3, 8)))
    kappa, limit = (1 - c) / 2, int(rng.integers(3, MOST_ROUNDS + 1))
    numbers = Constants(float(c), float(step) / stretch, float(kappa), limit)
    outcomes, coins = (
        drawn_samples(table, int(rng.integers(1, 4)), rng),
        Coins(int(rng.integers(2**32))),
    )
    masses, rounds, draws = _watched(table.rows.astype(float), outcomes, numbers, coins)
    signs = [sign for _, sign in rounds]
    if len(signs) - signs.count(IDLE) > MOST_CHANGES:
        return _short_run(table, stretch, rng)
    run = f"factor_two n {rational(c)} {rational(step)} {limit} {len(outcomes)}"
    density = (
        f"vector (map (fun x => two_density n {rational(kappa)} rounds (profile n H x)) (below d))"
    )
    shown = (
        f"map (normalised d ({density})) (below d) ++ "
        "flat_map (fun r => snd r :: map (fst r) (below n)) (rev rounds)"
    )
    term = (
        f"performed {listed(coins.tape)} d H {listed(outcomes)}%nat ({run}) (fun rounds => {shown})"
    )
    played = [number for (weights, level), _ in rounds for number in (level, *weights)]
    read = signs.count(READ)
    answer = [*masses, *played, read, draws, len(table.rows) * (read + draws)]
    return Run(table.name, table.around(term), answer), signs, read == len(outcomes)


@agreement(
    NAME,
    f"to {TOLERANCE:g}, on the same samples and coins, for up to {MOST_ROUNDS} rounds of which "
    f"{MOST_CHANGES} change the weights: it plays the same rounds, uses as many samples and draws, "
    "and gives the Q that the reference gets from merged rounds",
    control("the reference's step is a tenth smaller", stretch=10 / 9),
)
def _agrees(record: Record, stretch: float = 1) -> None:
    rng = record.rng()
    # Most vectors share their candidates, and each case takes Coq a while.
    distinct = {str(t.rows): t for t in tables_for(record, NAME, 24)}
    tables = [table for table in distinct.values() if len(table.rows) > 1]
    runs, signs, ends = zip(*(_short_run(table, stretch, rng) for table in tables), strict=True)
    # Each sign must come after an idle round, and before another round, to be merged and to show.
    merged = {run[at] for run in signs for at in range(1, len(run) - 1) if run[at - 1] == IDLE}
    if merged != {READ, IDLE, KEPT} or len(set(ends)) < 2:
        raise Inconclusive("the runs miss a kind of round, or a way to stop")
    agree(record, f"{ON_TABLES}, with both ways to stop", list(runs), TOLERANCE)
