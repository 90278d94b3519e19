"""List the mutants of a file, each with a key that does not depend on line numbers."""

import ast
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import CodeType

from benchmarks.mutation.changes import changes_of, number_in

CONTEXT = 48
SKIPPED_CALLS = {"warn", "announce", "np.errstate"}


@dataclass(frozen=True)
class Place:
    """Where a node stands.

    Attributes:
        scope: The function, or the name that a statement outside any function assigns.
        lines: The node has its effect when one of these runs. Empty if it runs on import.
        names: If it runs on import, the names through which it has its effect.
        row: In a call such as ``Method("mixture", ...)`` that runs on import, that first string.
    """

    scope: str = ""
    lines: range = range(0)
    names: tuple[str, ...] = ()
    row: str = ""


@dataclass(frozen=True)
class Mutant:
    """``new`` takes the place of ``old`` in the ``tree`` of the file at ``path``."""

    path: str
    key: str
    place: Place
    tree: ast.Module
    old: ast.AST
    new: ast.AST

    def compiled(self, filename: str) -> CodeType:
        """Return the changed module. This alters the tree, so call it in a fork."""
        mutant = self

        class Swap(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                if node is mutant.old:
                    return ast.copy_location(mutant.new, node)
                return self.generic_visit(node)

        tree = Swap().visit(self.tree)
        assert isinstance(tree, ast.Module)
        return compile(ast.fix_missing_locations(tree), filename, "exec")


def _span(first: ast.stmt | ast.expr, last: ast.stmt | ast.expr) -> range:
    return range(first.lineno, (last.end_lineno or last.lineno) + 1)


def _entered(node: ast.AST, place: Place) -> Place:
    def inside(name: str) -> str:
        return f"{place.scope}.{name}".lstrip(".")

    match node:
        case ast.ClassDef(name):
            return Place(inside(name))
        case ast.FunctionDef(name):
            return Place(inside(name), _span(node.body[0], node))
        case ast.Lambda() if not place.lines:
            return replace(place, lines=_span(node, node))
        case ast.stmt() if place.lines:
            return replace(place, lines=_span(node, node))
        case ast.Assign() | ast.AnnAssign():
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = [n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)]
            return Place(inside(",".join(names)), names=tuple(names))
        case ast.Call(args=[ast.Constant(str(row)), *_]) if not place.lines:
            return replace(place, scope=f"{place.scope}[{row}]", row=row)
    return place


def walk(node: ast.AST, place: Place) -> Iterator[tuple[ast.AST, ast.AST, Place]]:
    """Yield every node under this one, with its parent and its place, annotations aside."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                inner = _entered(child, place)
                yield child, node, inner
                yield from walk(child, inner)


def _left_alone(tree: ast.Module) -> set[ast.AST]:
    """Return the nodes of messages, decorators, types and axes, and those inside a number."""
    roots: list[ast.AST] = []
    for node in ast.walk(tree):
        match node:
            case ast.Raise() | ast.JoinedStr() | ast.keyword("axis" | "strict"):
                roots.append(node)
            case ast.Call(function) if ast.unparse(function) in SKIPPED_CALLS:
                roots.append(node)
            case ast.Call(ast.Name("isinstance"), [_, types]):
                roots.append(types)
            case ast.keyword(value=ast.Constant(bool())):  # Dropping it has the same effect.
                roots.append(node)
            case ast.Subscript(ast.Attribute(attr="shape"), index):
                roots.append(index)
            case ast.FunctionDef() | ast.ClassDef():
                roots += node.decorator_list
            case _ if number_in(node) is not None:
                roots += ast.iter_child_nodes(node)
    return {inner for root in roots for inner in ast.walk(root)}


def mutants_of(path: str, source: str, constants_only: bool = False) -> list[Mutant]:
    """Return the mutants of one file, in the order of its text."""
    tree = ast.parse(source)
    skipped, found = _left_alone(tree), []
    seen: Counter[str] = Counter()
    for node, parent, place in walk(tree, Place()):
        is_constant = not place.lines and not place.row and "".join(place.names).isupper()
        if node in skipped or (constants_only and not is_constant):
            continue
        for words, new in changes_of(node, is_constant):
            is_leaf = number_in(node) is not None or isinstance(node, ast.Name | ast.Constant)
            context = ast.unparse(parent if is_leaf else node).partition("\n")[0][:CONTEXT]
            key = f"{path.partition('/')[2]} | {place.scope} | {words} in {context}".rstrip()
            seen[key] += 1
            key += f" #{seen[key]}" * (seen[key] > 1)
            found.append(Mutant(path, key, place, tree, node, new))
    return found
