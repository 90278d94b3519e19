"""Typeset a solver obligation. What is shown is parsed from what the solver was given."""

from dataclasses import dataclass
from typing import Any

import sympy
import z3

# For each operator: how tightly it binds, its plain form and its LaTeX.
INFIX = {
    z3.Z3_OP_IMPLIES: (0, "⇒", r"\Rightarrow"),
    z3.Z3_OP_OR: (1, "or", r"\lor"),
    z3.Z3_OP_AND: (2, "and", r"\land"),
    z3.Z3_OP_EQ: (3, "=", "="),
    z3.Z3_OP_DISTINCT: (3, "≠", r"\ne"),
    z3.Z3_OP_LE: (3, "≤", r"\le"),
    z3.Z3_OP_LT: (3, "<", "<"),
    z3.Z3_OP_GE: (3, "≥", r"\ge"),
    z3.Z3_OP_GT: (3, ">", ">"),
    z3.Z3_OP_ADD: (4, "+", "+"),
    z3.Z3_OP_SUB: (4, "−", "-"),
    z3.Z3_OP_MUL: (5, "·", r"\cdot"),
    z3.Z3_OP_DIV: (5, "/", "/"),
}
ATOM = 6


@dataclass(frozen=True)
class Formula:
    text: str
    latex: str
    binding: int = ATOM

    def inside(self, binding: int) -> "Formula":
        """Add brackets unless this binds at least so tightly."""
        if self.binding >= binding:
            return self
        return Formula(f"({self.text})", rf"\left({self.latex}\right)")


def premises_and_conclusion(smtlib: str) -> tuple[list[Formula], list[Formula]]:
    """Return the premises, and the parts of the conclusion."""
    *premises, denial = z3.parse_smt2_string(smtlib)
    parts = denial.arg(0).children() if z3.is_and(denial.arg(0)) else denial.children()
    return list(map(_typeset, premises)), list(map(_typeset, parts))


def _typeset(term: Any) -> Formula:
    if z3.is_rational_value(term):
        value = sympy.Rational(term.as_fraction())
        return Formula(str(value), sympy.latex(value), ATOM if value.q == 1 and value >= 0 else 4)
    if not term.num_args():
        name = str(term)
        return Formula(name, r"\mathrm{OPT}" if name == "OPT" else sympy.latex(sympy.Symbol(name)))
    kind, parts = term.decl().kind(), [_typeset(child) for child in term.children()]
    first = parts[0].inside(ATOM)
    if kind == z3.Z3_OP_NOT:
        return Formula(f"not {first.text}", rf"\lnot {first.latex}", 4)
    if kind == z3.Z3_OP_UMINUS:
        return Formula(f"−{first.text}", f"-{first.latex}", 4)
    if kind == z3.Z3_OP_POWER:
        power = parts[1]
        return Formula(
            f"{first.text}^{power.inside(ATOM).text}", f"{{{first.latex}}}^{{{power.latex}}}"
        )
    if kind == z3.Z3_OP_ITE:
        test, then, otherwise = parts
        if (
            z3.is_real(term)
            and term.arg(2).eq(-term.arg(1))
            and test.text in (f"{then.text} > 0", f"0 < {then.text}")
        ):
            return Formula(f"|{then.text}|", rf"\left|{then.latex}\right|")
        return Formula(
            f"({then.text} if {test.text}, else {otherwise.text})",
            rf"\left({then.latex} \;\text{{if}}\; {test.latex}, \;\text{{else}}\; {otherwise.latex}\right)",
        )
    binding, word, command = INFIX[kind]
    if kind == z3.Z3_OP_EQ and z3.is_bool(term.arg(0)):
        binding, word, command = 0, "⇔", r"\Leftrightarrow"
    associative = kind in (z3.Z3_OP_ADD, z3.Z3_OP_MUL)
    shown = [parts[0].inside(binding + (binding in (0, 3)))]
    shown += [part.inside(binding + (not associative)) for part in parts[1:]]
    text = (word if binding == 5 else f" {word} ").join(part.text for part in shown)
    if kind == z3.Z3_OP_DIV and len(parts) == 2:
        return Formula(text, rf"\frac{{{parts[0].latex}}}{{{parts[1].latex}}}", binding)
    return Formula(text, f" {command} ".join(part.latex for part in shown), binding)
