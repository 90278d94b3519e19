"""What the conformance kit knows of ``first-proof``."""

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, distance
from verify.protocol.messages import Json, instance_of
from verify.templates.kit.answers import best
from verify.templates.kit.entry import Cost, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import SWAPPED_OR_LIKELIEST


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    return {"index_in": _within(instance, 2)}


def _within(instance: Instance, factor: int) -> list[int]:
    """Return those that are no further from any candidate than so many times its Ŵ."""
    rows = list(zip(instance.table, instance.max_semi_distances, strict=True))
    return [
        j
        for j, own in enumerate(instance.table)
        if all(distance(own, row) <= factor * w for row, w in rows)
    ]


def _own_scan(request: Json) -> Json:
    """Answer with a certificate whose every witness is the winner."""
    j = best(instance_of(request))
    proof = {"kind": "first-proof", "winner": j, "witnesses": [j] * len(request["candidates"])}
    return {"index": j, "certificate": proof}


_WEAK_PROOFS = {
    "triple": Mistake(
        "a distance may be three times the bound, not twice",
        lambda r: {"index": _within(instance_of(r), 3)[0]},
    ),
    "own-scan": Mistake("the winner is named as the witness against all", _own_scan),
}


add_to_kit(
    "first-proof",
    Entry(_valid_answers, SWAPPED_OR_LIKELIEST | _WEAK_PROOFS, Cost(lambda n, s: 8 * n)),
)
