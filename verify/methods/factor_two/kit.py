"""factor-two in the kit: the even mixture for too few samples, and otherwise its guarantee."""

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance
from verify.methods.factor_two.listing import numbers
from verify.protocol.messages import Json
from verify.protocol.randomness import Randomness
from verify.templates.kit.answers import guaranteed_radius, request_for
from verify.templates.kit.entry import Discriminating, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import (
    CHOICES,
    even_masses,
    even_mixture,
    first_masses,
    histogram,
)

NAME = "factor-two"
SAMPLES = 16384


def _valid(instance: Instance, setting: Setting) -> Json:
    if not numbers(instance.n, setting.samples, setting.risk):
        return {"equals": {"masses": even_mixture(instance)}}
    radius = guaranteed_radius(NAME, instance, setting)
    return {"masses_within": {"centre": instance.target, "radius": radius}}


def _few(least: int, most: int) -> Discriminating:
    def draw(randomness: Randomness) -> Json:
        rows = [randomness.parts(16, 3) for _ in range(randomness.between(2, 5))]
        return request_for(NAME, rows, randomness.parts(randomness.between(least, most), 3))

    text = f"with {least} to {most} samples, which are too few, the even mixture is not returned"
    return Discriminating(text, draw, histogram)


def _one_near(randomness: Randomness) -> Json:
    """Draw one candidate that is nearly all on the sample, among some that are anywhere."""
    sure, rows = randomness.between(0, 2), [randomness.parts(16, 3) for _ in range(5)]
    near = [part + 15 * (x == sure) for x, part in enumerate(randomness.parts(1, 3))]
    rows[randomness.between(0, 4)] = near
    return request_for(NAME, rows, [SAMPLES * (x == sure) for x in range(3)])


# At the kit's δ = 1/32, y < 1 from 10 samples on, and q < 1 from 15 or 16.
_DISCRIMINATING = {
    "too-few": _few(1, 9),
    "nearly-enough": _few(10, 14),
    "mean": Discriminating("the even mixture is returned, with no round", _one_near, even_masses),
}
_FIRST = {"first": Mistake(CHOICES["first"].text, first_masses)}


add_to_kit(NAME, Entry(_valid, _FIRST, None, _DISCRIMINATING, SAMPLES))
