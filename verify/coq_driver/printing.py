"""Print the results of symbolic execution as Coq terms."""

from collections.abc import Mapping
from typing import Any

import z3

from verify.evidence.record import Inconclusive
from verify.evidence.symbolic import Path, term

_INFIX = {
    z3.Z3_OP_ADD: "+",
    z3.Z3_OP_SUB: "-",
    z3.Z3_OP_MUL: "*",
    z3.Z3_OP_DIV: "/",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
    z3.Z3_OP_EQ: "=",
    z3.Z3_OP_DISTINCT: "<>",
}
_PREFIX = {z3.Z3_OP_UMINUS: "-", z3.Z3_OP_NOT: "~"}


def in_coq(value: Any, path: Path, names: Mapping[str, str]) -> str:
    """Return a number or a comparison on the reals. ``names`` spells the variables."""
    node = term(value)
    if z3.is_rational_value(node):
        number = str(node.as_fraction())
        return number if number.isdigit() else f"({number.replace('/', ' / ')})"
    if z3.is_const(node) and str(node) in path.definitions:
        function, *arguments = path.definitions[str(node)]
        return f"({' '.join([function, *(in_coq(each, path, names) for each in arguments)])})"
    if z3.is_const(node) and str(node) in names:
        return names[str(node)]
    kind, parts = node.decl().kind(), [in_coq(child, path, names) for child in node.children()]
    if kind in _INFIX:
        return f"({f' {_INFIX[kind]} '.join(parts)})"
    if kind in _PREFIX:
        return f"({_PREFIX[kind]} {parts[0]})"
    raise Inconclusive(f"{node} has no spelling in Coq")
