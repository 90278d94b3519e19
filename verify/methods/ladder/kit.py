"""What the conformance kit knows of ``ladder``."""

import math

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance
from verify.protocol.messages import Json
from verify.templates.kit.answers import spared_by_the_best
from verify.templates.kit.entry import Cost, Entry, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    limit = setting.opt_bound + setting.error
    if min(instance.max_semi_distances) > limit:
        return {"refused": True}
    return {"index_in": spared_by_the_best(instance, limit)}


add_to_kit(
    "ladder",
    Entry(
        _valid_answers, SWAPPED_OR_LIKELIEST, Cost(lambda n, s: 4 * n + 2 * math.ceil(n / s.risk))
    ),
)
