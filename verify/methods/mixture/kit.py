"""What the conformance kit knows of ``mixture``."""

from verify.harness.definitions import weights_by_definition
from verify.templates.kit.entry import ALL_PAIRS, Entry, add_to_kit
from verify.templates.kit.mistakes import WEIGHTS

add_to_kit(
    "mixture",
    Entry(
        lambda i, s: {"equals": {"weights": weights_by_definition(i.max_semi_distances)}},
        {name: WEIGHTS[name] for name in ("clipped", "reciprocal")},
        ALL_PAIRS,
    ),
)
