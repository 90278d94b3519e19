"""``hyposel-verify``: run the claims and show the results."""

import json
from argparse import Namespace
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from hyposel_ref.atomic import require_folder, write_atomically
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from hyposel_ref.words import counted
from verify.coq_driver.development import HOW_TO_GET_COQ, find_coq, shipped_development
from verify.engine.claim import REGISTRY, Claim, Result, is_named
from verify.engine.discovery import all_claims
from verify.engine.findings import Findings
from verify.engine.runner import cores, run_claims
from verify.engine.theorem import Theorem, faults
from verify.engine.theorems import all_theorems, has_coq_proof
from verify.evidence.binomial import MAX_TESTS
from verify.evidence.second_solver import ask_cvc5
from verify.report import page, text
from verify.report.progress import progress_of
from verify.report.show_command import require_a_theorem


def run(options: Namespace) -> int:
    wanted = [*(options.only or []), *filter(None, [options.explain])]
    claims, theorems = chosen(wanted, options.coq)
    if options.cvc5 and not find_spec("cvc5"):
        raise InputError("--cvc5 needs the cvc5 package: pip install cvc5")
    if options.report:
        require_folder(options.report)
    if options.explain is not None and theorems and not options.json:
        print(text.summaries(theorems), end="\n\n", flush=True)
    if options.coq:
        _build_with_progress(claims)
    results = _run_with_progress(claims, options.thorough)
    if sum(s.kind == "statistical" for r in results for s in r.steps) > MAX_TESTS:
        results[0] = replace(results[0], failure="too many statistical tests for the stated level")
    z3_only = _recheck(results) if options.cvc5 else None
    broken = faults(all_theorems(REGISTRY, options.coq), REGISTRY, METHODS)
    skipped = [] if options.coq else _skipped(theorems)
    findings = Findings(list(zip(claims, results, strict=True)), theorems, broken, z3_only, skipped)
    if options.json:
        print(json.dumps(text.as_json(findings), indent=1))
    else:
        print(text.table(findings) if options.explain is None else text.explanations(findings))
    if options.report:
        write_atomically(options.report, page.render(findings))
    if options.export_smt:
        _export(results, Path(options.export_smt))
    return int(findings.failed)


def chosen(wanted: list[str], coq: bool = False) -> tuple[list[Claim], list[Theorem]]:
    """Return what any of the names select, each theorem with its whole chain; all, for no name."""
    claims, theorems = all_claims(coq), all_theorems(REGISTRY, coq)
    if not wanted:
        return claims, theorems
    selected: dict[str, Theorem] = {}
    needed: set[str] = set()
    for name in wanted:
        own = {t.id: t for t in theorems if name in t.labels or is_named(t.id, name)}
        ids = {claim.id for claim in claims if claim.answers_to(name)}
        if (
            not own and not ids
        ):  # A label that no claim has stands for the theorems that rest on it.
            own = {t.id: t for t in theorems if name in t.statement.lemmas}
        if not own and not ids:
            if any(claim.answers_to(name) for claim in REGISTRY.values()):
                raise InputError(f"{name} is checked by Coq: add --coq")
            require_a_theorem(name.removesuffix(".*"))
            listed = ", ".join(theorem.id for theorem in theorems)
            raise InputError(f"no claim matches {name!r}, and the theorems are {listed}")
        selected |= own
        needed = needed.union(ids, *(theorem.claims(REGISTRY) for theorem in own.values()))
    return [c for c in claims if c.id in needed], [t for t in theorems if t.id in selected]


def _skipped(theorems: list[Theorem]) -> list[str]:
    count = sum(has_coq_proof(theorem, REGISTRY) for theorem in theorems)
    advice = "Add --coq." if find_coq() else f"{HOW_TO_GET_COQ} Then add --coq."
    return [f"Skipped: the Coq proof of {counted(count, 'theorem')}. {advice}"] * bool(count)


def _build_with_progress(claims: list[Claim]) -> None:
    """Fill the cache. A file that does not compile is reported by each claim that needs it."""
    if not find_coq():
        raise InputError(f"--coq needs the program coqc. {HOW_TO_GET_COQ}")
    development = shipped_development()
    missing = development.unbuilt(f"Proofs.{name}" for claim in claims for name in claim.coq)
    with progress_of("built", len(missing), "Coq files", every=5) as advance:
        for _ in development.build(missing, cores()):
            advance(1)


def _run_with_progress(claims: list[Claim], thorough: bool) -> list[Result]:
    done: dict[str, Result] = {}
    with progress_of("checked", len(claims), "claims", every=25) as advance:
        for result in run_claims(claims, thorough):
            if result:
                done[result.id] = result
            advance(result is not None)
    return [done[claim.id] for claim in claims]


def _obligations(result: Result) -> list[tuple[str, str]]:
    return [(f"{result.id}.{k}", s.smtlib) for k, s in enumerate(result.steps, 1) if s.smtlib]


def _recheck(results: list[Result]) -> list[str]:
    """Fail each claim that cvc5 contradicts; return the obligations that it leaves open."""
    z3_only = []
    for place, result in enumerate(results):
        for name, smtlib in _obligations(result):
            answer = ask_cvc5(smtlib)
            if answer == "sat":
                results[place] = replace(result, failure=f"cvc5 contradicts z3 on {name}")
            elif answer == "unknown":
                z3_only.append(name)
    return z3_only


def _export(results: list[Result], folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    for result in results:
        for name, smtlib in _obligations(result):
            write_atomically(folder / f"{name}.smt2", smtlib)
