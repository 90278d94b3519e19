"""What the conformance kit knows of ``known-opt``."""

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance
from verify.methods.known_opt import listing
from verify.protocol.messages import Json
from verify.templates.kit.entry import Cost, Entry, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    limit, w = setting.opt_bound + setting.error, instance.semi_distances
    sources = [i for i, largest in enumerate(instance.max_semi_distances) if largest <= limit]
    if not sources:
        return {"refused": True}
    return {"index_in": [j for j in range(instance.n) if all(w[i][j] <= limit for i in sources)]}


add_to_kit(
    "known-opt",
    Entry(
        _valid_answers,
        SWAPPED_OR_LIKELIEST,
        Cost(lambda n, s: listing.cost_with_one_suspect(n, s.delta)),
    ),
)
