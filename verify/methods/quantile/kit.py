"""What the conformance kit knows of ``quantile``."""

from verify.methods.quantile import listing
from verify.templates.kit.answers import spared_within
from verify.templates.kit.entry import Cost, Entry, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST

add_to_kit(
    "quantile",
    Entry(
        lambda i, s: spared_within(i, 0),
        SWAPPED_OR_LIKELIEST,
        Cost(lambda n, s: listing.cost_of_rounds(1, n, s.risk, left=2), 1500, 0.9),
    ),
)
