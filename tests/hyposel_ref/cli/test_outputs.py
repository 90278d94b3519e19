"""Certificates, plots and progress."""

import io
import json
import os
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyposel_ref.atomic import write_atomically
from hyposel_ref.cli import terminal
from hyposel_ref.cli.report import choice_lines, downward, upward
from hyposel_ref.words import percent
from verify.harness.workloads import lone_witnesses

FAMILIES = ["--families", "norm,cauchy,gamma"]


@pytest.fixture
def runs(root, write, rng):
    """For each kind of run: the command, its inputs, and other options."""
    values = (rng.gamma(2, 1, 400) * (rng.random(400) > 0.2)).round(1)
    numbers = ["--samples", write("x.txt", "\n".join(map(str, values)))]
    grid = write("grid.txt", "0.2*point(0) + 0.8*rounded(gamma(range(1, 5)), 0.1)\nnorm()")
    saxony = ["--samples", root / "examples/saxony.csv", "--counts", "families"]
    words = write("words.csv", "x,$\\bad{$,_b\n$\\a{$,0.5,0.2\nno,0.5,0.8")
    return {
        "table": ("select", ["--candidates", root / "examples/saxony-candidates.csv", *saxony], []),
        "words": (
            "select",
            ["--candidates", words, "--samples", write("w.txt", "x\nno\nNO\nno\nno\n$\\a{$\nhm")],
            [],
        ),
        "named": ("select", ["--candidates", grid, *numbers], []),
        "fit": ("fit", numbers, FAMILIES),
    }


@pytest.mark.parametrize("kind", ["table", "words", "named", "fit"])
def test_a_certificate_holds_until_it_is_changed(kind, runs, hyposel, tmp_path):
    (command, inputs, options), path = runs[kind], tmp_path / "proof.json"
    plot = ["--plot", tmp_path / "plot.png"]
    assert hyposel(command, *inputs, *options, "--certificate", path, *plot)[0] == 0
    assert plot[1].read_bytes().startswith(b"\x89PNG")
    assert hyposel("check", *inputs, "--certificate", path)[1].startswith("The certificate holds")
    saved = json.loads(path.read_text())
    n = len(saved["witnesses"])
    changes = {"winner": (saved["winner"] + 1) % n, "witnesses": list(range(n)), "samples": 1}
    for name, value in changes.items():
        path.write_text(json.dumps(saved | {name: value}))
        status, out, _ = hyposel("check", *inputs, "--certificate", path)
        assert (status, "does not hold" in out) == (1, True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"format": "hyposel-certificate", "version": 1}', "it has no 'winner'"),
        ('{"format": "hyposel-certificate", "version": 3}', "has version 3"),
        ('{"format": "other", "version": 1}', "is no certificate"),
    ],
)
def test_a_damaged_certificate_is_bad_input(content, message, runs, hyposel, write):
    status, _, err = hyposel("check", *runs["table"][1], "--certificate", write("c.json", content))
    assert (status, message in err) == (2, True)


@pytest.mark.parametrize("kind", ["table", "fit"])
def test_stored_certificates_of_version_1_still_hold(kind, runs, hyposel, root):
    inputs = runs["table"][1] if kind == "table" else ["--samples", root / "examples/newcomb.csv"]
    stored = root / f"tests/stored/certificate-1-{kind}.json"
    assert hyposel("check", *inputs, "--certificate", stored)[0] == 0


def test_an_output_never_replaces_an_input(runs, hyposel):
    inputs = runs["fit"][1]
    status, _, err = hyposel("fit", *inputs, "--certificate", inputs[1])
    assert (status, "uses that file already" in err) == (2, True)


@pytest.mark.parametrize(
    ("kind", "method"), [("table", "improper"), ("table", "mixture"), ("named", "mixture")]
)
def test_an_output_that_is_no_candidate_is_drawn(kind, method, runs, hyposel, tmp_path):
    assert (
        hyposel("select", *runs[kind][1], "--method", method, "--plot", tmp_path / "p.svg")[0] == 0
    )
    assert "worst set" in (tmp_path / "p.svg").read_text()


def test_fit_repeats_itself_and_reads_standard_input(runs, hyposel, monkeypatch):
    path = runs["fit"][1][1]
    first = json.loads(hyposel("fit", "--samples", path, *FAMILIES, "--json")[1])
    with open(path, "rb") as file:
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(file))
        assert json.loads(hyposel("fit", "--samples", "-", *FAMILIES, "--json")[1]) == first
    assert (first["samples"], len(first["ranking"])) == (400, 3)


def test_progress_shows_on_a_terminal_only(runs, hyposel, monkeypatch):
    monkeypatch.setattr(terminal, "PROGRESS_DELAY", 0)
    assert "\r" not in hyposel("fit", *runs["fit"][1], *FAMILIES)[2]
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "rows read" in hyposel("fit", *runs["fit"][1], *FAMILIES)[2]


def test_a_certificate_on_cells_that_hide_everything_fails(hyposel, write):
    inputs = "--candidates", write("c", "norm(0, 5)\nnorm(0, 1)"), "--samples", write("x", "0\n1")
    forged = {"format": "hyposel-certificate", "version": 1, "samples": 2, "winner": 0}
    forged |= {"max_semi_distance": 0, "witnesses": [1, 0]}
    forged["cells"] = {"axes": [{"lattice": None, "cuts": []}], "points": []}
    status, out, _ = hyposel("check", *inputs, "--certificate", write("p", json.dumps(forged)))
    assert (status, "too coarse" in out) == (1, True)


@pytest.mark.parametrize("kind", ["table", "words", "named"])
def test_a_proof_is_saved_and_checked_like_any_certificate(kind, runs, hyposel, tmp_path):
    (_, inputs, _), path = runs[kind], tmp_path / "proof.json"
    assert hyposel("select", *inputs, "--method", "first-proof", "--certificate", path)[0] == 0
    assert "proves factor 3" in hyposel("check", *inputs, "--certificate", path)[1]
    saved = json.loads(path.read_text())
    assert (saved["version"], saved["kind"]) == (2, "first-proof")
    for change, status in [
        ({"witnesses": list(range(len(saved["witnesses"])))}, 1),
        ({"kind": "x"}, 2),
    ]:
        path.write_text(json.dumps(saved | change))
        assert hyposel("check", *inputs, "--certificate", path)[0] == status


@pytest.mark.parametrize("kind", ["table", "named"])
@pytest.mark.parametrize(
    ("method", "factor"), [(["weighted-quantiles", "--factor", 2.75], 2.75), (["factor-two"], 2)]
)
def test_an_output_that_is_no_candidate_is_described_and_drawn(
    kind, method, factor, runs, hyposel, tmp_path
):
    options = [*runs[kind][1], "--method", *method]
    fields = json.loads(hyposel("select", *options, "--json", "--plot", tmp_path / "q.png")[1])
    assert (fields["factor"], fields["index"], (tmp_path / "q.png").exists()) == (
        factor,
        None,
        True,
    )
    if kind == "named":
        assert (fields["percentiles"][9], len(fields["percentiles"])) == (0, 99)
    else:
        assert sum(fields["distribution"]) == pytest.approx(1)


@pytest.mark.parametrize(("method", "notes"), [("best-first", 1), ("first-proof", 0)])
def test_a_long_search_names_first_proof_once(
    method, notes, hyposel, write, rng, tmp_path, monkeypatch
):
    monkeypatch.setattr("hyposel_ref.cli.select_command._long_search", lambda n: 50 * n)
    np.save(tmp_path / "halves.npy", lone_witnesses(300, 32, rng)[0])
    samples = write("x.txt", "\n".join(map(str, range(32))))
    status, _, err = hyposel(
        "select", "--candidates", tmp_path / "halves.npy", "--samples", samples, "--method", method
    )
    assert (status, err.count("--method first-proof")) == (0, notes)


@pytest.mark.skipif(os.name != "posix", reason="needs modes")
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664, 0o444])
def test_a_rewritten_file_keeps_its_mode_and_its_draft_is_never_wider(mode, write, monkeypatch):
    path, drafts, opened = Path(write("c.json", "old")), [], os.open

    def watched(*arguments, **options):
        descriptor = opened(*arguments, **options)
        drafts.append(os.fstat(descriptor).st_mode & 0o777)
        return descriptor

    path.chmod(mode)
    monkeypatch.setattr(os, "open", watched)
    write_atomically(path, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", mode)
    assert [draft & ~mode for draft in drafts] == [0]


def test_a_new_file_has_the_usual_mode(write, tmp_path):
    write_atomically(tmp_path / "new", "text")
    assert (tmp_path / "new").stat().st_mode == Path(write("usual", "")).stat().st_mode


@pytest.mark.parametrize(
    ("delta", "printed"),
    [
        ("0.05", "95%"),
        ("0.07", "93%"),
        ("1e-13", "99.9999999999%"),
        ("1e-200", "99.9999999999%"),
        ("0.3333333333333333", "66.6666666666%"),
    ],
)
def test_a_probability_is_rounded_down(delta, printed, runs, hyposel):
    out = hyposel("select", *runs["table"][1], "--delta", delta)[1]
    assert re.findall(r"with probability (\S+),", out) == [printed] * 2


def test_the_premise_on_opt_is_not_loosened(runs, hyposel):
    options = "--method", "known-opt", "--opt-bound", "0.29999999"
    assert "at most 0.299999," in hyposel("select", *runs["table"][1], *options)[1]


@given(st.floats(1e-300, 1e3) | st.integers(1, 9999).map(lambda k: np.nextafter(k / 1e4, k % 2)))
def test_bounds_are_rounded_outwards_by_less_than_a_digit(value):
    assert value * 0.999 <= float(downward(value)) <= value <= float(upward(value)) <= value * 1.001


def test_a_part_never_reads_as_all_or_nothing():
    shares = [0, 1e-5, 0.5, 0.99999, 1]
    assert list(map(percent, shares)) == ["0.0%", "under 0.1%", "50.0%", "over 99.9%", "100.0%"]
    mixture = SimpleNamespace(index=None, weights=np.array([0.99999, 0.00001]))
    assert choice_lines(mixture, ["a", "b"])[1:] == ["  0.9999  a", "   1e-05  b"]
