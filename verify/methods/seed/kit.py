"""What the conformance kit knows of ``seed``."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import count

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance
from verify.methods.seed import listing
from verify.protocol.messages import Json, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import request_for
from verify.templates.kit.entry import Cost, Discriminating, Entry, add_to_kit
from verify.templates.kit.mistakes import BEST_FIRST, SWAPPED_OR_LIKELIEST, least_exposed

# The requests of the families below have this many samples, and e between 1/64 and 1/32.
SAMPLES, TESTS = 8192, 6


def _halved(instance: Instance, threshold: Fraction) -> int | None:
    """Return the answer of the halving sets at this threshold, where no stage samples."""
    everyone, w = range(instance.n), instance.semi_distances
    tails = [[i for i in everyone if w[i][j] > threshold] for j in everyone]
    suspects, answer = list(everyone), None
    for k in count(1):
        passing = [j for j in suspects if len(tails[j]) * 2 ** (k + 1) <= instance.n - 1]
        if not passing:
            break
        answer, suspects = passing[0], tails[passing[0]]
    return answer


def _accepted(instance: Instance, tests: int, times: float = 2) -> list[int]:
    """Return 0, and then the answers with Ŵ ≤ times·t in the order of the bisection."""
    low, high, answers = Fraction(0), Fraction(1), [0]
    for _ in range(tests):
        t = (low + high) / 2
        j = _halved(instance, t)
        if j is not None and instance.max_semi_distances[j] <= times * t:
            high, answers = t, [*answers, j]
        else:
            low = t
    return answers


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    return {"index_in": _accepted(instance, listing.halvings(setting.error))[-1:]}


def _nine_or_more(randomness: Randomness) -> Json:
    """From nine candidates on, an answer with an incoming edge can pass two stages."""
    rows = [randomness.parts(32, 4) for _ in range(randomness.between(9, 12))]
    return request_for("seed", rows, [SAMPLES // 32 * part for part in randomness.parts(32, 4)])


def _bisecting(catches: str, rule: Callable[[Instance, int], list[int]]) -> Discriminating:
    return Discriminating(
        catches, _nine_or_more, lambda r: {"index": rule(instance_of(r), TESTS)[-1]}
    )


add_to_kit(
    "seed",
    Entry(
        _valid_answers,
        SWAPPED_OR_LIKELIEST,
        Cost(lambda n, s: listing.cost_with_first_suspects(n, s.delta, s.error)),
        {
            "unchecked": _bisecting(
                "an answer is accepted without a look at its Ŵ", partial(_accepted, times=2**TESTS)
            ),
            "strict": _bisecting(
                "an answer is accepted only if Ŵ is at most t, not 2t", partial(_accepted, times=1)
            ),
            "early": _bisecting(
                "the first accepted answer is kept", lambda i, m: _accepted(i, m)[:2]
            ),
            "best-first": Discriminating(BEST_FIRST, _nine_or_more, least_exposed),
        },
    ),
)
