"""What a run is asked to do, and what each of its tests finds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal

from verify.evidence.binomial import RUN_LEVEL
from verify.protocol.messages import Json

Status = Literal["passed", "failed", "errored", "skipped", "known"]

UNDECLARED, CANNOT_FAIL = "not declared", "no candidate would break its guarantee"
LEFT_OUT = "left out by --skip"


@dataclass(frozen=True)
class Result:
    """One test.

    Attributes:
        example: A small request that shows the failure. If the sample was drawn, it also has P
            and each candidate's exact distance from it.
        visible_rate: The failure rate that a test which passed would have seen.
        limit: What kept the test from being run, or from being run in full.
    """

    id: str
    status: Status
    message: str = ""
    cause: str = ""
    example: Json | None = None
    visible_rate: float | None = None
    limit: str = ""

    @property
    def subject(self) -> str:
        return self.id.split(".")[0]


def limited(id: str, limit: str) -> Result:
    return Result(id, "skipped", limit, limit=limit)


@dataclass(frozen=True)
class Options:
    """A pattern matches an id, or its start up to a dot, and may have wildcards.

    ``budget`` is the seconds after which a search stops. It only ever cuts a seeded sequence
    short, so a failure shows again with a larger one.
    """

    run: Sequence[str] = ()
    skip: Sequence[str] = ()
    known: Sequence[str] = ()
    seed: int = 0
    level: float = RUN_LEVEL
    budget: float = 5


def matches(id: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(id, pattern) or fnmatchcase(id, f"{pattern}.*") for pattern in patterns)
