"""Factor 2 on any domain: the quantiles of ``weighted_quantiles``, with a coin in place of a ratio.

A round either reads a sample or tries a draw, so no weight ever moves by more than the step.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.algorithms.weighted_quantiles import Rounds, quantile_tests, round_of
from hyposel_ref.numeric import Array, Real

LARGEST_MARGIN = 0.5
# The spec's sign of a round: it read a sample, it changed nothing, or it kept a draw.
READ, IDLE, KEPT = -1, 0, 1

# From the weights, the profile at a fresh draw of that mixture.
Draw = Callable[[Array], Array]
# A fresh uniform number below 1.
Coin = Callable[[], Real]


class Constants(NamedTuple):
    """The spec's c, λ, κ and T: all that a run needs."""

    share: Real
    step: Real
    floor: Real
    rounds: Real


class Stretches(NamedTuple):
    """Merged rounds, or one of them: the weights and level that so many rounds share.

    All but the last of those rounds change nothing. ``signs`` has the sign of the last.
    """

    weights: Array
    levels: Any
    lengths: Any
    signs: Any

    @property
    def shares(self) -> Any:
        """What each counts for in ū: the sum of its chances of heads."""
        return self.lengths * heads_chance(self.levels)


def shortfall(samples: Real, risk: Real, lib: Any = math) -> Real:
    """Return y."""
    return lib.sqrt(2 * lib.log(3 / risk) / samples)


def sure_total(samples: Real, risk: Real, lib: Any = math) -> Real:
    """Return S, which the chances of heads add up to, at least. Claim: ``factor-two.total``."""
    return (1 - shortfall(samples, risk, lib)) * samples


def rarity(n: Real, risk: Real, lib: Any = math) -> Real:
    """Return L."""
    return lib.log(6 * n / risk)


def odds_of(n: Real, samples: Real, risk: Real, lib: Any = math) -> Real:
    """Return q, which is λ/(1 − λ)."""
    return lib.sqrt(rarity(n, risk, lib) / (2 * sure_total(samples, risk, lib)))


def has_enough(n: Real, samples: Real, risk: Real, lib: Any = math) -> bool:
    """Say whether rounds are played. If not, the output is the even mixture."""
    return bool(shortfall(samples, risk, lib) < 1 and odds_of(n, samples, risk, lib) < 1)


def step_of(odds: Real) -> Real:
    """Return λ."""
    return odds / (1 + odds)


def drift_of(odds: Real) -> Real:
    """Return r, which bounds the mean expected gains. Claim: ``factor-two.drift``."""
    return 2 * odds * (2 + odds) / (1 - odds)


def margin_of(drift: Real) -> Real:
    """Return γ, by which the level stays below 1."""
    return min(drift, LARGEST_MARGIN)


def floor_of(margin: Real) -> Real:
    """Return κ."""
    return margin / 2


def round_limit(total: Real, margin: Real) -> Real:
    """Return T, which is S·(1 + γ)/γ rounded up. Claim: ``factor-two.total``."""
    return -(-total * (1 + margin) // margin)


def error_of(drift: Real, margin: Real) -> Real:
    """Return the ε that this r and this γ give."""
    return (2 * drift + margin) / (2 - margin)


def factor_two_epsilon(n: Real, samples: Real, risk: Real, lib: Any = math) -> Real:
    """Return ε, which is at most 1, as every distance is. Claim: ``factor-two.guarantee``."""
    if not has_enough(n, samples, risk, lib):
        return 1
    drift = drift_of(odds_of(n, samples, risk, lib))
    return min(error_of(drift, margin_of(drift)), 1)


def constants(n: Real, samples: Real, risk: Real, lib: Any = math) -> Constants:
    """Return the numbers of a run that ``has_enough`` samples."""
    odds = odds_of(n, samples, risk, lib)
    margin = margin_of(drift_of(odds))
    rounds = round_limit(sure_total(samples, risk, lib), margin)
    return Constants(1 - margin, step_of(odds), floor_of(margin), rounds)


def opt_lower_bound(nearest: Real, drift: Real, numbers: Constants) -> Real:
    """Bound OPT from Q's distance to the nearest candidate. Claim: ``factor-two.output``."""
    return min(nearest - numbers.floor, numbers.share * nearest) - drift


def doubt_slack(doubt: Real, odds: Real, margin: Real) -> Real:
    """Return what ε gains from draws that are so far from their densities.

    Claim: ``factor-two.doubt``.
    """
    return 2 * doubt * (1 + odds) / ((1 - odds) * margin * (2 - margin))


def heads_chance(level: Real) -> Real:
    """Return p. Claim: ``factor-two.moments``."""
    return (1 - level) / (2 - level)


def keep_chance(level: Real, quantile: Real, density: Real) -> Real:
    """Return how often a draw is kept, from τ, u and m. Claim: ``factor-two.moments``."""
    return (1 - level) * quantile / density


def gains(sign: Real, tests: Real, share: Real) -> tuple[Real, Real]:
    """Return the gains of a and b. Claim: ``factor-two.moments``."""
    return sign * tests, sign * (tests - share)


def moved(pairs: Array, sign: int, profile: Array, numbers: Constants) -> Array:
    """Return the weights after a round that has this sign at this profile."""
    _, tests = quantile_tests(profile, round_of(pairs, numbers.share))
    change = np.array(gains(sign, tests, numbers.share))
    return multiplicative.updated(pairs, numbers.step, change)


def play_round(
    pairs: Array, at_sample: Array, draw: Draw, coin: Coin, numbers: Constants
) -> tuple[int, Array]:
    """Return the round's sign and the next weights. Claim: ``factor-two.round``.

    ``at_sample`` is the profile at the next unread sample. Only heads looks at it.
    """
    played = round_of(pairs, numbers.share)
    if coin() < heads_chance(played.levels):
        return READ, moved(pairs, READ, at_sample, numbers)
    at_draw = draw(played.weights)
    quantile, _ = quantile_tests(at_draw, played)
    if coin() < keep_chance(played.levels, quantile, played.weights @ at_draw):
        return KEPT, moved(pairs, KEPT, at_draw, numbers)
    return IDLE, pairs


def play(
    n: int, samples: Iterable[Array], draw: Draw, coin: Coin, numbers: Constants
) -> Iterator[tuple[Rounds, int]]:
    """Yield each round and its sign, given the profiles at the shuffled samples.

    The weights are Fractions if the step is one.
    """
    pairs, left = np.full((2, n), type(numbers.step)(1) / (2 * n)), numbers.rounds
    for at_sample in samples:
        sign = IDLE
        while sign != READ:
            if left == 0:
                return
            played, left = round_of(pairs, numbers.share), left - 1
            sign, pairs = play_round(pairs, at_sample, draw, coin, numbers)
            yield played, sign


def merged(rounds: Iterable[tuple[Rounds, int]]) -> Iterator[Stretches]:
    """Join each round that changes nothing to the next. Claim: ``factor-two.algorithm``."""
    length = 0
    for played, sign in rounds:
        length += 1
        if sign != IDLE:
            yield Stretches(*played, length, sign)
            length = 0
    if length:
        yield Stretches(*played, length, IDLE)


def replay(pairs: Array, signs: Array, profiles: Array, numbers: Constants) -> Iterator[Rounds]:
    """Yield stretches again from their signs and their last profiles, and update ``pairs``."""
    for sign, profile in zip(signs, profiles, strict=True):
        yield round_of(pairs, numbers.share)
        pairs[:] = moved(pairs, sign, profile, numbers)


def tails_of(played: Stretches) -> Any:
    """Return each stretch's part of J. Claim: ``factor-two.sampler``."""
    return played.lengths * (1 - heads_chance(played.levels))
