"""``hyposel-verify show``: a theorem or a label of the paper on one screen. It runs no check."""

from argparse import Namespace
from difflib import get_close_matches

from hyposel_ref.errors import InputError
from hyposel_ref.words import quoted
from verify.engine.claim import REGISTRY
from verify.engine.discovery import all_claims
from verify.engine.errata import all_errata
from verify.engine.theorems import all_theorems
from verify.report import summary


def run(options: Namespace) -> int:
    print(shown(options.id.strip()))
    return 0


def all_labels() -> list[str]:
    """Return each label of the paper that a theorem, a claim or an erratum names."""
    claims = all_claims(coq=True)
    groups = [theorem.statement.touches for theorem in all_theorems(REGISTRY)]
    groups += [claim.labels for claim in claims] + [erratum.labels for erratum in all_errata()]
    return sorted({label for group in groups for label in group})


def shown(name: str) -> str:
    claims, theorems = all_claims(coq=True), all_theorems(REGISTRY)
    stating = [theorem for theorem in theorems if name in (theorem.id, *theorem.labels)]
    if len(stating) == 1:
        (theorem,) = stating
        return summary.as_text(f"{theorem.id}: {theorem.title}", summary.of_a_theorem(theorem.id))
    if name in all_labels():
        citing = [claim for claim in claims if name in claim.labels]
        touched = [theorem for theorem in theorems if name in theorem.statement.touches]
        return summary.as_text(f"{name}, in the paper", summary.of_a_label(name, citing, touched))
    if any(claim.answers_to(name) for claim in claims):
        raise InputError(f"{name} is a claim; to see it, run hyposel-verify --explain {name}")
    ids = [theorem.id for theorem in theorems]
    close = get_close_matches(name, [*ids, *all_labels()], 1)
    advice = f"did you mean {close[0]}?" if close else f"the theorems are {', '.join(ids)}"
    raise InputError(f"{quoted(name)} is no theorem, and no label that we cite; {advice}")
