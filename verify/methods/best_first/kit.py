"""What the conformance kit knows of ``best-first``."""

from verify.templates.kit.answers import best
from verify.templates.kit.entry import Cost, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import CHOICES, least

_NEAR_MISSES = {
    "last": Mistake(
        "the highest index wins a tie in Ŵ", least(lambda i, j: (i.max_semi_distances[j], -j))
    ),
    "summed": Mistake(
        "the semi-distances are summed, not maximised",
        least(lambda i, j: sum(row[j] for row in i.semi_distances)),
    ),
}
add_to_kit(
    "best-first",
    Entry(lambda i, s: {"index_in": [best(i)]}, CHOICES | _NEAR_MISSES, Cost(lambda n, s: 8 * n)),
)
