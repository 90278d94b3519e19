"""What the conformance kit knows of ``min-distance``."""

from itertools import combinations

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, mass, scheffe_set
from verify.protocol.messages import Json
from verify.templates.kit.answers import smallest
from verify.templates.kit.entry import Entry, add_to_kit
from verify.templates.kit.mistakes import NEAREST_OR_LIKELIEST


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    sets = [scheffe_set(instance.table, *pair) for pair in combinations(range(instance.n), 2)]
    errors = [
        [abs(mass(row, s) - mass(instance.target, s)) for s in sets] for row in instance.table
    ]
    return smallest(list(map(max, errors)))


add_to_kit("min-distance", Entry(_valid_answers, NEAREST_OR_LIKELIEST, None, takes_crowds=False))
