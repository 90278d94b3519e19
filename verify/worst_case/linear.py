"""What z3 can say of the instances that meet some linear conditions.

Each solver here has other facts on the same figures. ``Spaces.rough`` and ``Spaces.closed`` allow
every instance, so their "no" is a proof. ``Spaces.strict`` allows only instances.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, reduce
from itertools import combinations
from typing import Any

import z3

from hyposel_ref.numeric import Real
from verify.worst_case.atoms import Atom, Order, atoms, layers, strict_layers
from verify.worst_case.unknowns import Algebra, Condition

# In z3's units of work, so that results repeat. It limits only the search for an instance.
EFFORT = 3_000_000


@cache
def figure(kind: str, *indices: int) -> Any:
    """Return the variable for a figure of an instance.

    With S = S_{low→high}, ("gap", k, low, high) is H_k(S) − P(S), and "error" its absolute value.
    ("distance", low, high) is TV(H_low, H_high), and ("far", k) is TV(P, H_k).
    """
    return z3.Real("_".join(map(str, (kind, *indices))))


def larger(first: Real, second: Real) -> Any:
    return z3.If(first >= second, first, second)


def rough_facts(n: int, every_set: bool, of: Any = figure) -> list[Any]:
    """Return triangle inequalities, which hold in any instance. Claim: ``worst-case.atoms``."""
    facts = [of("far", k) <= 1 for k in range(n)]
    for pair in combinations(range(n), 2):
        for k in range(n) if every_set else pair:
            facts += [0 <= of("error", k, *pair), of("error", k, *pair) <= of("far", k)]
        for a, b in ([of("error", k, *pair) for k in pair], [of("far", k) for k in pair]):
            distance = of("distance", *pair)
            facts += [distance <= a + b, a <= distance + b, b <= distance + a]
    return facts


def atom_facts(n: int, every_set: bool, sizes: dict[Atom, Any], of: Any = figure) -> list[Any]:
    """Return what makes the figures those of atoms of these sizes. Claim: ``worst-case.atoms``."""

    def total(signs: Iterable[int]) -> Any:
        signed = list(zip(signs, sizes.values(), strict=True))
        plus, minus = ([size for sign, size in signed if sign == side] for side in (1, -1))
        return _sum(plus) - _sum(minus)

    # P must have the mass that the candidates lack.
    facts = [*(size >= 0 for size in sizes.values()), total(atom.sign < 0 for atom in sizes) <= 1]
    for k in range(n):
        facts.append(total(atom.excess(k) for atom in sizes) == 0)
        facts.append(total(atom.excess(k) > 0 for atom in sizes) == of("far", k))
    for low, high in combinations(range(n), 2):
        for k in range(n) if every_set else (low, high):
            gap = of("gap", k, low, high)
            facts.append(total(atom.gap(k, low, high) for atom in sizes) == gap)
            facts.append(of("error", k, low, high) == larger(gap, -gap))
        spread = of("gap", high, low, high) - of("gap", low, low, high)
        facts.append(of("distance", low, high) == spread)
    return facts


def _sum(terms: list[Any]) -> Any:
    """Return what ``z3.Sum`` does, without its slow conversion of each term."""
    zero = z3.RealVal(0)
    array = (z3.Ast * (len(terms) + 1))(*(term.as_ast() for term in [zero, *terms]))
    return z3.ArithRef(z3.Z3_mk_add(zero.ctx_ref(), len(array), array), zero.ctx)


class Solver:
    """Keeps the facts that one question shares with the one before."""

    def __init__(self, facts: list[Any], sizes: dict[Atom, Any], effort: int = 0) -> None:
        self.z3, self.sizes, self.effort = z3.SimpleSolver(), sizes, effort
        self.z3.set(rlimit=effort)
        self.z3.add(*facts)
        self.stack: list[Any] = []

    def allows(self, facts: Sequence[Any]) -> bool:
        """Say whether these can hold too. With a limit on the effort, only "yes" is certain."""
        shared = 0
        while shared < min(len(facts), len(self.stack)) and facts[shared] is self.stack[shared]:
            shared += 1
        self.z3.pop(len(self.stack) - shared)
        for fact in facts[shared:]:
            self.z3.push()
            z3.Z3_solver_assert(fact.ctx_ref(), self.z3.solver, fact.as_ast())
        self.stack = list(facts)
        answer = z3.Z3_solver_check(self.z3.ctx.ref(), self.z3.solver)
        if answer == z3.Z3_L_UNDEF and not self.effort:
            raise RuntimeError(f"z3 answered unknown ({self.z3.reason_unknown()})")
        return bool(answer == z3.Z3_L_TRUE)

    def solution(self) -> dict[Atom, Fraction]:
        """Return the atoms' sizes, after ``allows`` has said yes."""
        model = self.z3.model()
        return {atom: model.eval(size, True).as_fraction() for atom, size in self.sizes.items()}


class Spaces:
    """The solvers of one analysis, and its unknowns as terms of z3."""

    def __init__(self, algebra: Algebra, n: int, every_set: bool) -> None:
        self.algebra, self.n, self.every_set = algebra, n, every_set
        self.term = algebra.evaluator(
            lambda term: figure(*algebra.terms[term].parts),
            lambda some: reduce(larger, some),
            z3.RealVal,
        )
        self.fact = cache(self._fact)
        self.rough = Solver(rough_facts(n, every_set), {})

    @cached_property
    def closed(self) -> Solver:
        """The instances, and their limits, in which a tie may go either way."""
        return self._on_atoms(atoms(self.n, self.every_set))

    def strict(self, outcomes: Iterable[tuple[Order, int]]) -> Solver:
        """Return the instances that have at most one outcome for each of these orders and signs."""
        outcomes = list(dict.fromkeys(outcomes))
        solver = self._on_atoms([atom for each in outcomes for atom in layers(*each)], EFFORT)
        for each in outcomes:
            used = _sum([solver.sizes[atom] for atom in layers(*each)]) > 0
            solver.z3.add(*(z3.Implies(used, solver.sizes[a] > 0) for a in strict_layers(*each)))
        return solver

    @cached_property
    def all_strict(self) -> Solver:
        return self.strict((atom.order, atom.sign) for atom in atoms(self.n, True))

    def facts(self, conditions: Iterable[Condition]) -> list[Any]:
        """Return the linear ones of these conditions. Leaving out the others allows more."""
        return [self.fact(each) for each in conditions if self.algebra.linear[each.unknown]]

    def allows(self, facts: Sequence[Any]) -> bool:
        """Say no only if no instance has these facts. The rough solver often tells far sooner."""
        return self.rough.allows(facts) and self.closed.allows(facts)

    def _fact(self, condition: Condition) -> Any:
        return compared(self.term(condition.unknown), condition.relation, condition.holds)

    def _on_atoms(self, some: Sequence[Atom], effort: int = 0) -> Solver:
        sizes = {atom: z3.Real(f"x_{place}") for place, atom in enumerate(some)}
        facts = rough_facts(self.n, self.every_set) + atom_facts(self.n, self.every_set, sizes)
        return Solver(facts, sizes, effort)


def compared(term: Any, relation: str, holds: bool) -> Any:
    fact = term > 0 if relation == ">" else term == 0
    return fact if holds else z3.Not(fact)


def in_proportion(values: list[tuple[Any, Fraction]]) -> Any:
    """Return that each term has its value, up to one positive factor for all."""
    scale = z3.Real("scale")
    return z3.And(scale > 0, *(term == scale * z3.RealVal(value) for term, value in values))
