"""State a method's theorem, which gives it the claims that every method has."""

from hyposel_ref.methods.table import METHODS
from verify.engine.discovery import folder_of
from verify.engine.theorem import Part, Statement, Theorem
from verify.engine.theorems import add_theorem
from verify.templates.end_to_end import SAMPLES, check_end_to_end
from verify.templates.guarantee import prove_the_reported_bound
from verify.templates.last_step import LastStep

# These test what lies between a call of ``select`` and any algorithm.
SHARED_TESTS = (
    "model.semi-distances",
    "model.oracles",
    "model.monte-carlo",
    "model.line",
    "model.budget",
    "way.*",
    "figures.tables",
    "figures.line",
    "figures.densities",
)


def theorem(
    name: str,
    statement: Statement,
    step: LastStep | None,
    correspondence: tuple[str, ...] = (),
    test_samples: int = SAMPLES,
) -> None:
    """Register the theorem, and ``NAME.row``, ``.budget``, ``.samples``, ``.end-to-end`` and
    ``.failure-rate``. The method's folder must hold ``NAME.algorithm`` and ``NAME.cost``.

    Args:
        name: The method's name in the reference.
        statement: What the paper states, and what we do.
        step: The last step of the proof, or None for a method that reports no epsilon.
        correspondence: Tests of its shipped steps, beyond those that every method has.
        test_samples: More than usual, if epsilon falls so slowly that few wrong answers would show.
    """
    if name not in METHODS:
        raise LookupError(f"{name} has a theorem, but no entry in hyposel_ref/methods/table.py")
    runs: tuple[str, ...] = ()
    samples: tuple[str, ...] = ()
    if step:
        prove_the_reported_bound(name, step)
        check_end_to_end(METHODS[name], statement.labels, test_samples)
        runs, samples = (f"{name}.end-to-end", f"{name}.failure-rate"), (f"{name}.samples",)
    algorithm = f"{name}.algorithm"
    parts = (
        Part("guarantee", (f"{name}.row",), (algorithm, *runs, *correspondence, *SHARED_TESTS)),
        Part("samples", samples),
        Part("cost", (f"{name}.cost",), (algorithm,)),
    )
    add_theorem(Theorem(name, statement, parts, folder_of(name)))
