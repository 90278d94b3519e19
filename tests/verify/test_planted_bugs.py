"""Bugs that make a reported guarantee false each fail the verifier, within their method's theorem."""

import inspect
import textwrap
from dataclasses import replace
from importlib import import_module

import pytest

from hyposel_ref import Mixture, bounds, solve
from hyposel_ref.algorithms import multiplicative
from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.threshold import level_sets, search
from hyposel_ref.candidates import laws
from hyposel_ref.candidates.gate import Gate
from hyposel_ref.candidates.real_line.partition import Partition
from hyposel_ref.candidates.tables import alignment
from hyposel_ref.cli import check_command
from hyposel_ref.closeness.chosen import _on_points
from hyposel_ref.closeness.levels import Levels
from hyposel_ref.fitting import held_out
from hyposel_ref.fitting.grid import Grid
from hyposel_ref.methods import interface, runners
from hyposel_ref.methods.table import METHODS
from hyposel_ref.oracles.monte_carlo import MonteCarloOracle
from verify.engine.claim import run_claim
from verify.report.run_command import chosen

fit_data = import_module("hyposel_ref.fitting.fit").fit_data
IMPROPER = METHODS["improper"]


def edited(function, old, new):
    """Change a function's source, for all who hold a reference to it."""

    def plant(monkeypatch):
        source, made = textwrap.dedent(inspect.getsource(function)), {}
        assert old in source
        exec(source.replace(old, new).removeprefix("@property\n"), function.__globals__, made)
        monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)

    return plant


def row(name, **changes):
    return lambda monkeypatch: monkeypatch.setitem(METHODS, name, replace(METHODS[name], **changes))


BUGS = {
    "a positional loc is read as a scale": (
        edited(laws.parameters_of, '"loc", "scale"', '"scale", "loc"'),
        "figures.line",
    ),
    "a square frame is not turned": (
        edited(alignment.table_of_frame, "plain.masses.T", "plain.masses"),
        "figures.tables",
    ),
    "the outcomes that were seen count as fixed": (
        edited(_on_points, "(counts, delta)", "(counts, delta, len(points) + 1)"),
        "figures.densities",
    ),
    "a mixture's weights are equal on classes": (
        edited(held_out._cdf, "weight * gate.cdf(edges)", "gate.cdf(edges) / len(parts_of(law))"),
        "figures.fit",
    ),
    "closeness forgets the tail that a table misses": (
        edited(
            Levels.error.fget,
            "isinstance(piece, Piece)",
            "isinstance(piece, Piece) and not piece.lattice",
        ),
        "figures.line",
    ),
    "any proposal counts as the selected one": (
        edited(fit_data, "repr(selected) == repr(law)", "repr(law) in map(repr, parts.members)"),
        "figures.fit",
    ),
    "values off the grid are moved onto it": (
        edited(Grid.merged, "self._moved(sample.values)", "self.lattice.nearest(sample.values)"),
        "figures.fit",
    ),
    "a mixture shuffles each coordinate on its own": (
        edited(
            Mixture.rvs,
            "permutation(np.concatenate(drawn))",
            "permuted(np.concatenate(drawn), axis=0)",
        ),
        "figures.densities",
    ),
    "check allows the cells' slack": (
        edited(check_command._flaw, "CDF_TOLERANCE)", "CDF_TOLERANCE + slack)"),
        "figures.check",
    ),
    "fit selects off its loosely printed grid": (
        edited(held_out.Numbers._problem, "self.loose_grid", "None"),
        "figures.fit",
    ),
    "a CDF that falls is believed": (
        edited(Gate.cdf, "if is_sound.all():", "if True:"),
        "figures.line",
    ),
    "a CDF that underflows is believed": (
        edited(Gate.__init__, "float(np.abs(misses).clip(max=1).mean())", "0; are_draws = False"),
        "figures.line",
    ),
    "one set in the union bound": (
        edited(interface.sets_of_the_best, "n - 1", "1"),
        "mixture.budget",
    ),
    "cells off by one on lattices": (
        edited(Partition.locate, "position(values[on])", "position(values[on]) + 1"),
        "way.lattices",
    ),
    "the other candidate's draws": (
        edited(
            MonteCarloOracle._gap,
            "(i, k), self.on_draws(j, k)",
            "(i, i + j - k), self.on_draws(j, i + j - k)",
        ),
        "way.monte-carlo",
    ),
    "fit selects on its proposing half": (
        edited(held_out.Numbers._problem, "self.selecting", "self.set_aside"),
        "fit.parts",
    ),
    "fit forgets the refit": (
        edited(fit_data, "selection.epsilon, apart", "selection.epsilon, 0"),
        "fit.report",
    ),
    "the refit's cells lose nothing": (
        edited(held_out.distance_range, " + slack", ""),
        "fit.refit",
    ),
    "factor 2 for medians": (row("weighted-medians", factor=lambda s: 2), "weighted-medians.row"),
    "the plan drops σ": (edited(solve.plan, "loss.slack", "0"), "best-first.budget"),
    "a quarter of ε": (row("improper", epsilon=lambda s: IMPROPER.epsilon(s) / 4), "improper.row"),
    "factor 7": (row("scheffe-tournament", factor=lambda s: 7), "scheffe-tournament.row"),
    "2e for 3e": (
        row("threshold", epsilon=lambda s: bounds.factor_three_epsilon(s.error, s.slack)),
        "threshold.row",
    ),
    "not all sets": (row("min-distance", sets=interface.sets_of_the_best), "min-distance.budget"),
    "all of δ for the approximation": (
        edited(solve.solve, "delta * reserve", "delta"),
        "way.budget",
    ),
    "a floor under the weights": (
        lambda monkeypatch: monkeypatch.setattr(multiplicative, "SMALLEST_WEIGHT", 0.01),
        "improper.algorithm",
    ),
    "all pairs for threshold": (
        row("threshold", run=runners.run_min_loss_weight),
        "threshold.cost",
    ),
    "removal on ≥": (
        edited(
            Graph.spared_by,
            "~self.edges(vertex, survivors)",
            "self.oracle.pairs(vertex, survivors)[0] < self.threshold",
        ),
        "threshold.bottom",
    ),
    "the search forgets its answer": (
        edited(search.narrowed, "(low, middle, found)", "(low, middle, answer)"),
        "threshold.invariant",
    ),
    "any vertex is accepted": (
        edited(level_sets.is_accepted, "floor / 2", "0"),
        "threshold.large-degree-constants",
    ),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_fails_a_claim_of_its_theorem(bug, monkeypatch):
    plant, id = BUGS[bug]
    topic = id.split(".")[0]
    claims, _ = chosen([topic if topic in (*METHODS, "figures") else "best-first"])
    plant(monkeypatch)
    failure = run_claim(next(claim for claim in claims if claim.id == id)).failure
    assert failure is not None
    assert "control" not in failure
    assert "crashed" not in failure
