"""What the conformance kit knows of ``approx-min-distance``."""

from fractions import Fraction

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance
from verify.methods.approx_min_distance import listing
from verify.protocol.messages import Json
from verify.templates.kit.answers import smallest, spared_by_the_best
from verify.templates.kit.entry import Cost, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST, least


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    width, largest = Fraction(setting.error), instance.max_semi_distances
    if instance.n * setting.risk > 4:
        return {"index_in": spared_by_the_best(instance, min(largest) + width)}
    # One lift makes a prompter, so the bounds of the last bucket are as high as they can get.
    return smallest([Fraction(value // width) for value in largest])


def _first_bucket_only(instance: Instance, j: int) -> Fraction:
    """Return the bound of j once the candidates, in order, have emptied the bucket of 0."""
    bounds = [Fraction(0)] * instance.n
    for row in instance.semi_distances:
        if any(w and not bound for w, bound in zip(row, bounds, strict=True)):
            bounds = list(map(max, row, bounds))
    return bounds[j]


add_to_kit(
    "approx-min-distance",
    Entry(
        _valid_answers,
        SWAPPED_OR_LIKELIEST
        | {
            "one-prompter": Mistake(
                "it stops after the first prompter", least(lambda i, j: i.semi_distances[0][j])
            ),
            "one-bucket": Mistake(
                "it stops once the first bucket is empty", least(_first_bucket_only)
            ),
        },
        Cost(lambda n, s: listing.cost_of_rounds(1, n, s.risk) + n, delta=0.75),
    ),
)
