"""What the conformance kit knows of ``min-loss-weight``."""

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, distance
from verify.protocol.messages import Json
from verify.templates.kit.answers import smallest
from verify.templates.kit.entry import ALL_PAIRS, Entry, add_to_kit
from verify.templates.kit.mistakes import NEAREST_OR_LIKELIEST


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    w, rows = instance.semi_distances, list(enumerate(instance.table))
    return smallest([max(distance(a, b) for i, a in rows if w[i][j] >= w[j][i]) for j, b in rows])


add_to_kit("min-loss-weight", Entry(_valid_answers, NEAREST_OR_LIKELIEST, ALL_PAIRS))
