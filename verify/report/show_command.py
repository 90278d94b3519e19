"""``hyposel-verify show``: a theorem, a claim or a label of the paper. It runs no check."""

from argparse import Namespace
from difflib import get_close_matches

from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from hyposel_ref.words import quoted
from verify.engine.claim import REGISTRY
from verify.engine.discovery import all_claims, folder_of
from verify.engine.errata import all_errata
from verify.engine.theorems import THEOREMS, all_theorems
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


def require_a_theorem(name: str) -> None:
    """Say where the theorem belongs, if this is a method that has none."""
    if name in METHODS and name not in THEOREMS:
        raise InputError(
            f"the method {name} has no theorem; state it in {folder_of(name)}statement.py, "
            "beside an __init__.py, as docs/extending.md describes"
        )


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
    if found := REGISTRY.get(name) or next((c for c in claims if name in c.covers), None):
        return summary.as_text(f"{found.id}, a claim", summary.of_a_claim(found))
    require_a_theorem(name)
    if matching := [claim.id for claim in claims if claim.answers_to(name)]:
        raise InputError(f"show takes one id, and {quoted(name)} matches {', '.join(matching)}")
    ids = [theorem.id for theorem in theorems]
    close = get_close_matches(name, [*ids, *all_labels(), *REGISTRY], 1)
    advice = f"did you mean {close[0]}?" if close else f"the theorems are {', '.join(ids)}"
    raise InputError(f"{quoted(name)} is no theorem, claim or label that we cite; {advice}")
