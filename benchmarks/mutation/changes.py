"""The small changes that can be made to one node of a syntax tree."""

import ast
from collections.abc import Iterator
from copy import copy
from typing import Any

OTHER_OPERATOR: dict[type, Any] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.Mult,
    ast.BitOr: ast.BitAnd,
    ast.BitAnd: ast.BitOr,
}
OTHER_COMPARISON: dict[type, Any] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
OPPOSITES = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"), ("floor", "ceil")]
OTHER_NAME = dict(OPPOSITES) | {b: a for a, b in OPPOSITES}
# Doubling a number as small as this shows nothing, so a constant is also made large.
TINY, LARGE = 1e-9, 0.01


def number_in(node: ast.AST) -> float | None:
    """Return the value of a literal such as 3, -670 or 2**-51."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        return node.value  # type: ignore[return-value]
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        value = number_in(node.operand)
        return None if value is None else -value
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        base, power = number_in(node.left), number_in(node.right)
        return None if base is None or power is None else base**power
    return None


def other_numbers(value: float, is_constant: bool) -> list[float]:
    """Lower a number, or raise 0. A named constant goes both ways."""
    if value == 0:
        return [1 if isinstance(value, int) else 0.5]
    lower = value / 2 if isinstance(value, float) else value - 1 if abs(value) < 10 else value // 2
    return [lower, 2 * value, *[LARGE] * (0 < value < TINY)] if is_constant else [lower]


def changes_of(node: ast.AST, is_constant: bool) -> Iterator[tuple[str, ast.AST]]:
    """Yield each change in words, with the node that takes this one's place."""
    if (value := number_in(node)) is not None:
        for other in other_numbers(value, is_constant):
            yield f"{ast.unparse(node)} → {other:g}", ast.Constant(other)
        return
    match node:
        case ast.Constant(bool(truth)):
            yield f"{truth} → {not truth}", ast.Constant(not truth)
        case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
            yield "operator", _with(node, op=OTHER_OPERATOR[type(op)]())
            if number_in(right) != 1:  # That is the change from 1 to 0.
                yield "right term dropped", left
            if isinstance(op, ast.Add) and number_in(left) != 1:
                yield "left term dropped", right
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OTHER_OPERATOR:
            yield "operator", _with(node, op=OTHER_OPERATOR[type(op)]())
            if isinstance(node, ast.AugAssign):
                yield "dropped", ast.Pass()
        case ast.Compare(ops=ops):
            for k, old in enumerate(ops):
                if type(old) in OTHER_COMPARISON:
                    new = OTHER_COMPARISON[type(old)]()
                    words = f"{type(old).__name__} → {type(new).__name__}"
                    yield words, _with(node, ops=[*ops[:k], new, *ops[k + 1 :]])
        case ast.Name(name) | ast.Attribute(attr=name) if name in OTHER_NAME:
            field = "id" if isinstance(node, ast.Name) else "attr"
            yield f"{name} → {OTHER_NAME[name]}", _with(node, **{field: OTHER_NAME[name]})
        case ast.Call(keywords=keywords):
            for keyword in keywords:
                if keyword.arg not in (None, "strict", "axis"):
                    kept = [other for other in keywords if other is not keyword]
                    yield f"{keyword.arg}= dropped", _with(node, keywords=kept)


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy(node)
    vars(changed).update(fields)
    return changed
