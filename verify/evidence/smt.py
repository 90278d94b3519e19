"""Inequalities, by z3, with each obligation kept as SMT-LIB."""

import re
from collections.abc import Sequence
from typing import Any

import z3

from verify.evidence.record import Inconclusive, Record, Rejected, Step

TIME_LIMIT_MS = 30_000
# Two spellings of one comparison are told in far less.
SAMENESS_LIMIT_MS = 1_000
VARIABLE = re.compile(r"\|.*\||[A-Za-z]\w*")
KEYWORDS = {"and", "distinct", "false", "ite", "let", "not", "or", "to_real", "true", "xor"}


def reals(names: str) -> Any:
    """Return real variables."""
    return z3.Reals(names)


def entails(record: Record, text: str, premises: Sequence[Any], conclusion: Any) -> None:
    """Establish that the premises can all hold, and that the conclusion then does."""
    if not z3.is_expr(conclusion):
        raise Inconclusive(f"{text}: the conclusion has no variables")
    if _solver(premises).check() != z3.sat:
        raise Inconclusive(f"{text}: the premises are not shown to be satisfiable")
    solver = _solver([*premises, z3.Not(conclusion)])
    smtlib = f"; {text}\n(set-logic QF_NRA)\n{solver.sexpr()}(check-sat)\n"
    answer = solver.check()
    if answer == z3.sat:
        model = solver.model()
        values = sorted(f"{v.name()} = {model[v]}" for v in model.decls() if not v.arity())
        raise Rejected(f"{text}: false at {', '.join(values)}", text)
    if answer != z3.unsat:
        raise Inconclusive(f"{text}: z3 answered unknown ({solver.reason_unknown()})")
    if not record.is_control and _is_restated(premises, conclusion):
        raise Inconclusive(f"{text}: the conclusion only restates the premises")
    record.steps.append(Step("smt", text, smtlib=smtlib))


def is_possible(facts: Sequence[Any]) -> bool:
    """Say whether these can all hold."""
    solver = _solver(facts)
    if (answer := solver.check()) not in (z3.sat, z3.unsat):
        raise Inconclusive(f"z3 answered unknown ({solver.reason_unknown()})")
    return bool(answer == z3.sat)


def _is_restated(premises: Sequence[Any], conclusion: Any) -> bool:
    """Say whether a part of the conclusion follows by logic alone, with no arithmetic.

    Comparisons that say the same in other words, such as x ≤ y and not y < x, count as one.
    """
    stated: list[tuple[Any, Any]] = []

    def outline(formula: Any, is_stated: bool = False) -> Any:
        if formula.num_args() and z3.is_bool(formula.arg(0)):
            return formula.decl()(*(outline(child, is_stated) for child in formula.children()))
        for other, letter in (pair for pair in stated if variables(pair[0]) == variables(formula)):
            if _solver([other != formula], SAMENESS_LIMIT_MS).check() == z3.unsat:
                return letter
            if _solver([other == formula], SAMENESS_LIMIT_MS).check() == z3.unsat:
                return z3.Not(letter)
        letter = z3.Bool(formula.sexpr())
        stated.extend([(formula, letter)] * is_stated)
        return letter

    parts = conclusion.children() if z3.is_and(conclusion) else [conclusion]
    denials = [z3.Not(outline(part, is_stated=True)) for part in parts]
    logic = z3.SimpleSolver()
    # A part that holds whatever the premises say is an identity, not a restatement.
    denials = [denial for denial in denials if logic.check(denial) == z3.sat]
    logic.add(*map(outline, premises))
    return any(logic.check(denial) == z3.unsat for denial in denials)


def variables(formula: Any) -> frozenset[str]:
    """Return the names of a formula's variables."""
    # Reading the SMT-LIB text is many times as fast as walking the term.
    words = re.findall(r"\|[^|]*\||[^\s()]+", formula.sexpr())
    return frozenset(w.strip("|") for w in words if VARIABLE.fullmatch(w) and w not in KEYWORDS)


def _solver(assertions: Sequence[Any], limit: int = TIME_LIMIT_MS) -> Any:
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=limit)
    solver.add(*assertions)
    return solver


def positive_part(value: Any) -> Any:
    return z3.If(value > 0, value, 0)
