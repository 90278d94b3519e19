"""Inequalities, by z3, with each obligation kept as SMT-LIB."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import z3

from verify.evidence.record import Inconclusive, Record, Rejected, Step

TIME_LIMIT_MS = 30_000
# Two spellings of one comparison are told in far less.
SAMENESS_LIMIT_MS = 1_000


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
    letters: list[tuple[frozenset[str], Any, Any]] = []

    def outline(formula: Any) -> Any:
        if formula.num_args() and z3.is_bool(formula.arg(0)):
            return formula.decl()(*map(outline, formula.children()))
        names = variables(formula)
        for other, letter in ((other, letter) for own, other, letter in letters if own == names):
            if _solver([other != formula], SAMENESS_LIMIT_MS).check() == z3.unsat:
                return letter
            if _solver([other == formula], SAMENESS_LIMIT_MS).check() == z3.unsat:
                return z3.Not(letter)
        letters.append((names, formula, z3.FreshBool()))
        return letters[-1][2]

    given = list(map(outline, premises))
    parts = map(outline, conclusion.children() if z3.is_and(conclusion) else [conclusion])
    # A part that holds whatever the premises say is an identity, not a restatement.
    return any(not is_possible([*given, z3.Not(p)]) and is_possible([z3.Not(p)]) for p in parts)


@cache
def variables(formula: Any) -> frozenset[str]:
    """Return the names of a formula's variables."""
    if z3.is_const(formula) and formula.decl().kind() == z3.Z3_OP_UNINTERPRETED:
        return frozenset([formula.decl().name()])
    return frozenset().union(*map(variables, formula.children()))


def _solver(assertions: Sequence[Any], limit: int = TIME_LIMIT_MS) -> Any:
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=limit)
    solver.add(*assertions)
    return solver
