"""A verdict is computed from its chain, and a row is held to its proof."""

import json
from dataclasses import replace

import pytest

from hyposel_ref.methods.table import METHODS
from verify.cli import main
from verify.engine.claim import REGISTRY, Claim, Result, control, run_claim
from verify.engine.discovery import all_claims
from verify.engine.theorem import Part, faults, verdict
from verify.engine.theorems import THEOREMS, all_theorems
from verify.report.run_command import chosen
from verify.templates.last_step import LAST_STEPS

all_claims()
PART = Part("guarantee", ("a",), ("tie",))


def synthetic(status="proved", uses=()):
    links = {"a": ("proved", ("b",)), "b": ("proved", ("c",)), "c": (status, uses)}
    return {
        id: Claim(id, own, "", print, control(""), (), (), None, used)
        for id, (own, used) in (links | {"tie": ("tested", ())}).items()
    }


@pytest.mark.parametrize(
    ("known", "failed", "expected"),
    [
        (synthetic(), None, "in-steps"),
        (synthetic("exhaustive"), None, "tested"),
        (synthetic("cited"), None, "tested"),
        (synthetic(uses=("lost",)), None, "unchecked"),
        (synthetic(uses=("a",)), None, "unchecked"),
        (synthetic(), "c", "failed"),
        (synthetic(), "tie", "failed"),
    ],
)
def test_a_verdict_is_that_of_the_weakest_link(known, failed, expected):
    results = {id: Result(id, "no" if id == failed else None) for id in known}
    assert verdict(PART, known, results) == expected


@pytest.mark.parametrize(
    ("status", "in_coq", "expected"),
    [("cited", "ab", "cited"), ("cited", "a", "tested"), ("tested", "ab", "tested")],
)
def test_only_a_citation_under_a_whole_coq_proof_reads_as_cited(status, in_coq, expected):
    known = synthetic(status, uses=("tie",))
    known |= {id: replace(known[id], coq=("File",)) for id in in_coq}
    assert verdict(PART, known, {id: Result(id, None) for id in known}) == expected


@pytest.mark.parametrize(
    ("known", "fault"),
    [
        (synthetic(uses=("lost",)), "c uses lost, which is no claim"),
        (synthetic(uses=("a",)), "in a circle"),
        (synthetic("refuted"), "b uses c, which is false"),
    ],
)
def test_a_broken_chain_is_a_fault(known, fault):
    (found,) = faults([replace(THEOREMS["mixture"], id="m", parts=(PART,))], known, ["m"])
    assert fault in found


def test_the_shipped_chains_are_whole():
    assert faults(all_theorems(REGISTRY), REGISTRY, METHODS) == []


def test_a_new_row_without_a_theorem_fails_any_run(monkeypatch, capsys):
    monkeypatch.setitem(METHODS, "new", replace(METHODS["best-first"], name="new"))
    assert main(["--only", "mixture.sum"]) == 1
    assert "the method new has no theorem" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["threshold", "thm:fast"])
def test_a_theorem_brings_its_whole_chain_and_its_ties(name):
    claims, theorems = chosen([name])
    far = {
        "model.scheffe",
        "threshold.markov",
        "threshold.algorithm",
        "threshold.cost",
        "way.solve",
    }
    assert ([t.id for t in theorems], far <= {c.id for c in claims}) == (["threshold"], True)


def test_every_output_shows_the_theorem(tmp_path, capsys):
    only, page = ["--only", "lower-bound-samples"], tmp_path / "report.html"
    assert main([*only, "--report", str(page)]) == 0
    rows = [line.split()[:3] for line in capsys.readouterr().out.splitlines()]
    assert [only[1], "in-steps*", "thm:C-lower-bound"] in rows
    assert '<ul class="tree">' in page.read_text(encoding="utf-8")
    main([*only, "--explain"])
    heading, root = capsys.readouterr().out.split("  guarantee: ")[1].splitlines()[:2]
    assert (heading.split()[0], root) == ("in-steps", "  └─ lower-bounds.paired (proved)")
    main([*only, "--json"])
    (part,) = json.loads(capsys.readouterr().out)["theorems"][0]["parts"]
    assert (part["verdict"], part["claims"]) == ("in-steps", ["lower-bounds.paired"])


def test_released_claims_and_keys_remain(root, capsys):
    stored = json.loads((root / "tests/stored/claims-1.json").read_text(encoding="utf-8"))
    assert set(stored["ids"]) <= {id for c in REGISTRY.values() for id in (c.id, *c.covers)}
    main(["--only", "mixture.sum", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert set(stored["keys"]) <= set(report)
    assert set(stored["claim_keys"]) <= set(report["claims"][0])


def fails(id):
    """Say whether the claim's own evidence fails, as against its control."""
    failure = run_claim(REGISTRY[id]).failure
    return failure is not None and "control" not in failure


def changed(monkeypatch, name, **changes):
    monkeypatch.setitem(METHODS, name, replace(METHODS[name], **changes))


@pytest.mark.parametrize("name", LAST_STEPS)
def test_a_factor_one_per_cent_too_small_fails(name, monkeypatch):
    row = METHODS[name]
    changed(monkeypatch, name, factor=lambda s: 0.99 * row.factor(s))
    assert fails(f"{name}.row")


@pytest.mark.parametrize(
    "is_there",
    [
        lambda s: s.n == 17,
        lambda s: s.samples > 10**9,
        lambda s: s.delta < 1e-12,
        lambda s: s.slack,
    ],
)
def test_an_epsilon_that_is_too_small_in_one_corner_fails(is_there, monkeypatch):
    row = METHODS["threshold"]
    changed(
        monkeypatch, "threshold", epsilon=lambda s: row.epsilon(s) * (0.99 if is_there(s) else 1)
    )
    assert fails("threshold.row")


def test_a_row_may_report_more_than_its_theorem(monkeypatch):
    changed(monkeypatch, "threshold", factor=lambda s: 4 if s.n > 9 else 3, sets=lambda n: 2 * n)
    assert (fails("threshold.row"), fails("threshold.budget")) == (False, False)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("best-first", {"sets": lambda n: min(n - 1, 10**6)}),
        ("best-first", {"sets": lambda n: 0}),
        ("scheffe-tournament", {"sets": lambda n: n * (n - 2) // 2}),
        ("quantile", {"risk_share": 0}),
        ("quantile", {"risk_share": -0.1}),
        ("improper", {"risk_share": 1.01}),
    ],
)
def test_too_few_sets_or_a_wrong_share_of_delta_fails(name, changes, monkeypatch):
    changed(monkeypatch, name, **changes)
    assert fails(f"{name}.budget")
