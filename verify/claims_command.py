"""``hyposel-verify``: run the claims and show the results."""

import json
import sys
from argparse import Namespace
from dataclasses import replace
from fnmatch import fnmatchcase
from importlib.util import find_spec
from pathlib import Path

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from hyposel_ref.atomic import require_folder, write_atomically
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from verify.claim import REGISTRY, Claim, Result
from verify.claims import all_claims
from verify.evidence.binomial import MAX_TESTS
from verify.evidence.second_solver import ask_cvc5
from verify.findings import Findings
from verify.runner import run_claims
from verify.show import page, text
from verify.theorem import Theorem, faults
from verify.theorems import all_theorems


def run(options: Namespace) -> int:
    claims, theorems = chosen([*(options.only or []), *filter(None, [options.explain])])
    if options.cvc5 and not find_spec("cvc5"):
        raise InputError("--cvc5 needs the cvc5 package: pip install cvc5")
    if options.report:
        require_folder(options.report)
    results = _run_with_progress(claims, options.thorough)
    if sum(s.kind == "statistical" for r in results for s in r.steps) > MAX_TESTS:
        results[0] = replace(results[0], failure="too many statistical tests for the stated level")
    z3_only = _recheck(results) if options.cvc5 else None
    broken = faults(all_theorems(REGISTRY), REGISTRY, METHODS)
    findings = Findings(list(zip(claims, results, strict=True)), theorems, broken, z3_only)
    if options.json:
        print(json.dumps(text.as_json(findings), indent=1))
    else:
        print(text.table(findings) if options.explain is None else text.explanations(findings))
    if options.report:
        write_atomically(options.report, page.render(findings))
    if options.export_smt:
        _export(results, Path(options.export_smt))
    return int(findings.failed)


def chosen(wanted: list[str]) -> tuple[list[Claim], list[Theorem]]:
    """Return what any of the names select, each theorem with its whole chain; all, for no name."""

    def matches(item: Claim | Theorem, name: str) -> bool:
        return name in item.labels or fnmatchcase(item.id, name) or item.id.startswith(f"{name}.")

    claims, theorems = all_claims(), all_theorems(REGISTRY)
    for name in wanted:
        if not any(matches(c, name) for c in claims) and not any(
            matches(t, name) for t in theorems
        ):
            ids = ", ".join(theorem.id for theorem in theorems)
            raise InputError(f"no claim matches {name!r}, and the theorems are {ids}")
    if not wanted:
        return claims, theorems
    theorems = [t for t in theorems if any(matches(t, name) for name in wanted)]
    needed = {id for theorem in theorems for id in theorem.claims(REGISTRY)}
    return [c for c in claims if c.id in needed or any(matches(c, n) for n in wanted)], theorems


def _run_with_progress(claims: list[Claim], thorough: bool) -> list[Result]:
    console = Console(stderr=True)
    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn()
    done: dict[str, Result] = {}
    # No refresh thread: claims run in forked processes.
    with Progress(
        *columns,
        console=console,
        auto_refresh=False,
        transient=True,
        disable=not sys.stderr.isatty(),
    ) as progress:
        task = progress.add_task("Checking claims", total=len(claims))
        for result in run_claims(claims, thorough):
            if result:
                done[result.id] = result
                if progress.disable and len(done) % 25 == 0:
                    print(f"checked {len(done)} of {len(claims)} claims", file=sys.stderr)
            progress.update(task, completed=len(done), refresh=True)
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
