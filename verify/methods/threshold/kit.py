"""What the conformance kit knows of ``threshold``."""

from hyposel_ref.methods.interface import Setting
from verify.methods.threshold import listing
from verify.templates.kit.answers import spared_within
from verify.templates.kit.entry import Cost, Entry, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST


def _two_sparse_rounds(n: int, setting: Setting) -> float:
    """Bound the queries of two rounds of Find-prompting, with one in-neighbour for each survivor."""
    beta = setting.risk / listing.calls(setting.error)
    return 2 * listing.cost_of_a_round(n, beta, 1, may_be_dense=False)


add_to_kit(
    "threshold",
    Entry(lambda i, s: spared_within(i, s.error), SWAPPED_OR_LIKELIEST, Cost(_two_sparse_rounds)),
)
