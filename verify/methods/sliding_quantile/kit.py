"""What the conformance kit knows of ``sliding-quantile``."""

from verify.methods.sliding_quantile import listing
from verify.templates.kit.answers import best
from verify.templates.kit.entry import Cost, Entry, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST

add_to_kit(
    "sliding-quantile",
    Entry(
        # A vector has no more candidates than slots, so the answer is that of all pairs.
        lambda i, s: {"index_in": [best(i)]},
        SWAPPED_OR_LIKELIEST,
        # Ten halvings bring the chance of a higher cost below the thousandth that the kit allows.
        Cost(lambda n, s: listing.cost(n, s.risk, halvings=10), 2000, 0.9),
    ),
)
