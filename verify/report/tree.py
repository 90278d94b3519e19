"""A part's chain as a tree, in which a claim is unfolded only where it first stands."""

from collections.abc import Iterable
from typing import NamedTuple

from verify.engine.claim import REGISTRY


class Branch(NamedTuple):
    """``repeated`` says that the claim's own branches stand further up."""

    id: str
    branches: list["Branch"]
    repeated: bool


def tree(ids: Iterable[str], seen: set[str] | None = None) -> list[Branch]:
    seen = set() if seen is None else seen
    branches = []
    for id in ids:
        uses, repeated = REGISTRY[id].uses if id in REGISTRY else (), id in seen
        seen.add(id)
        branches.append(Branch(id, [] if repeated else tree(uses, seen), repeated and bool(uses)))
    return branches
