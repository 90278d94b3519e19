"""A claim: a statement, its evidence, and a wrong variant that the evidence must reject."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from fnmatch import fnmatchcase
from types import FrameType
from typing import Any, Literal

from verify.evidence.record import Inconclusive, Record, Rejected, Step

Status = Literal["proved", "exhaustive", "tested", "cited", "refuted"]
Evidence = Callable[..., None]

MEANINGS: dict[Status, str] = {
    "proved": "machine-checked for every value of the parameters, given what it lists as assumed",
    "exhaustive": "checked in exact arithmetic over a stated finite range",
    "tested": "no violation found by property-based or statistical tests",
    "cited": "another paper's theorem, assumed; our implementation is tested",
    "refuted": "false as printed; the counterexample is run",
}


@dataclass(frozen=True)
class Control:
    """What to pass to the evidence in place of its defaults, to make the statement wrong."""

    variants: tuple[tuple[str, dict[str, Any]], ...]

    @property
    def text(self) -> str:
        return "; in a run of its own, ".join(text for text, _ in self.variants)

    def also(self, other: "Control") -> "Control":
        """Add a wrong variant for another part of the statement. Each must be rejected."""
        return Control(self.variants + other.variants)


def control(text: str, **changes: Any) -> Control:
    return Control(((text, changes),))


@dataclass(frozen=True)
class Claim:
    """A statement, with the check that decides it.

    Attributes:
        labels: The places in the paper that it speaks of.
        assumes: The standard facts that its argument leaves to prose.
        corrected: What holds in the place of a refuted claim.
        uses: The claims that its argument rests on.
        coq: The files of ``verify/coq`` that the evidence needs.
        covers: Released ids that have no claim of their own, and lead to this one.
    """

    id: str
    status: Status
    statement: str
    evidence: Evidence
    control: Control
    labels: tuple[str, ...]
    assumes: tuple[str, ...]
    corrected: str | None
    uses: tuple[str, ...] = ()
    coq: tuple[str, ...] = ()
    covers: tuple[str, ...] = ()

    def answers_to(self, name: str) -> bool:
        """Say whether an id, a topic, a pattern with * or a label of the paper selects it."""
        return name in self.labels or any(is_named(id, name) for id in (self.id, *self.covers))

    @property
    def file(self) -> str:
        """The path in the repository of the code that checks it."""
        return getattr(self.evidence, "func", self.evidence).__module__.replace(".", "/") + ".py"


def is_named(id: str, name: str) -> bool:
    """Say whether the name is this id, its topic, or a pattern that matches it."""
    return fnmatchcase(id, name) or id.startswith(f"{name}.")


@dataclass(frozen=True)
class Result:
    """``failure`` is None if the evidence held and the control was rejected."""

    id: str
    failure: str | None
    steps: tuple[Step, ...] = ()
    rejection: str = ""


REGISTRY: dict[str, Claim] = {}


def claim(
    id: str,
    status: Status,
    statement: str,
    wrong: Control,
    labels: tuple[str, ...] = (),
    assumes: Sequence[str] = (),
    corrected: str | None = None,
    uses: tuple[str, ...] = (),
    coq: tuple[str, ...] = (),
    covers: tuple[str, ...] = (),
) -> Callable[[Evidence], Evidence]:
    """Register the decorated function as a claim's evidence. ``Claim`` explains the arguments."""

    def register(evidence: Evidence) -> Evidence:
        if id in REGISTRY:
            raise ValueError(f"the id {id} is taken")
        notes = labels, tuple(assumes), corrected, uses, coq, covers
        REGISTRY[id] = Claim(id, status, statement, evidence, wrong, *notes)
        return evidence

    return register


def run_claim(claim: Claim, thorough: bool = False) -> Result:
    """Run the evidence and then the control. An exception in either fails only this claim."""
    record = Record(claim.id, thorough)
    stage = ""
    # A Coq theorem speaks of the formal specification, and other claims compare that with the code.
    speaks_of_code = claim.status == "proved" and not claim.coq
    try:
        with _requiring_shipped_code() if speaks_of_code else nullcontext():
            claim.evidence(record)
            _require_fitting_evidence(claim, record)
        stage = "in the control: "
        rejections = []
        for text, changes in claim.control.variants:
            try:
                claim.evidence(Record(claim.id, is_control=True), **changes)
            except Rejected as rejection:
                _require_fitting_rejection(claim, record, rejection)
                rejections.append(str(rejection))
            else:
                failure = f"the check did not reject its control: {text}"
                break
        else:
            return Result(claim.id, None, tuple(record.steps), "; ".join(rejections))
    except (Rejected, Inconclusive) as error:
        failure = f"{stage}{error}"
    except Exception as error:
        failure = f"{stage}crashed with {type(error).__name__}: {error}"
    return Result(claim.id, failure, tuple(record.steps))


@contextmanager
def _requiring_shipped_code() -> Iterator[None]:
    """Refuse a proof whose formulas are all typed in."""
    called = []

    def watch(frame: FrameType, *_: object) -> None:
        if frame.f_globals.get("__name__", "").startswith("hyposel_ref."):
            called.append(frame.f_code.co_name)
            sys.setprofile(None)

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)
    if not called:
        raise Inconclusive("the proof calls none of the shipped code")


def _require_fitting_rejection(claim: Claim, record: Record, rejection: Rejected) -> None:
    """A proof's control must break one of the proof's own obligations, not a step made for it."""
    if claim.status == "proved" and rejection.step not in [step.text for step in record.steps]:
        raise Inconclusive(f"it changes nothing that an obligation depends on, but: {rejection}")


def _require_fitting_evidence(claim: Claim, record: Record) -> None:
    """Keep a status from saying more than the steps do."""
    kinds = {step.kind for step in record.steps}
    proofs = {"coq"} if claim.coq else {"sympy", "smt"}
    allowed = {"proved": proofs, "exhaustive": {"sympy", "smt", "exact", *proofs}}
    if not kinds or not kinds <= allowed.get(claim.status, kinds):
        raise Inconclusive(f"steps of kinds {sorted(kinds)} do not make a claim {claim.status}")
