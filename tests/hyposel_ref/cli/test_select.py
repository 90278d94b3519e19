import json

import numpy as np
import pytest

from hyposel_ref.cli.report import downward, upward
from hyposel_ref.methods.table import METHODS


@pytest.fixture
def saxony(root):
    examples = root / "examples"
    files = "--candidates", examples / "saxony-candidates.csv", "--samples", examples / "saxony.csv"
    return "select", *files, "--counts", "families"


def test_saxony_picks_the_beta_binomial_with_the_known_values(hyposel, saxony):
    status, out, _ = hyposel(*saxony, "--json")
    found = json.loads(out)
    assert (status, found["name"], found["samples"]) == (0, "betabinom(12, 34, 31.5)", 6115)
    by_index = sorted((row["index"], row["max_semi_distance"]) for row in found["ranking"])
    known = [0.099399, 0.060128, 0.042183, 0.064917, 0.011522]
    assert [w for _, w in by_index] == pytest.approx(known, abs=5e-7)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_runs_from_the_command_line(hyposel, saxony, method):
    status, out, _ = hyposel(*saxony, "--method", method, "--opt-bound", 0.02)
    assert (status, out.startswith("Choice: "), "Guarantee: " in out) == (0, True, True)
    assert (
        json.loads(hyposel(*saxony, "--method", method, "--opt-bound", 0.02, "--json")[1])["method"]
        == method
    )


def test_the_report_names_the_theorem_behind_its_guarantee(hyposel, saxony):
    printed = hyposel(*saxony, "--method", "mixture")[1]
    assert "Theorem: mixture (hyposel-verify show mixture)" in printed
    assert json.loads(hyposel(*saxony, "--json")[1])["theorem"] == "best-first"
    assert json.loads(hyposel(*saxony, "--method", "knockout", "--json")[1])["theorem"] is None


def test_few_samples_are_pointed_out_with_a_number_that_would_do(hyposel, write, tmp_path):
    np.save(tmp_path / "table.npy", np.eye(2))
    _, out, _ = hyposel(
        "select", "--candidates", tmp_path / "table.npy", "--samples", write("s", "1\n1\n")
    )
    assert "Choice: row 1" in out
    assert "Too few samples for the guarantee to mean anything" in out
    assert f"takes {int(np.ceil(2 * np.log(40) / 0.01))} or more in all" in out


def test_a_name_cannot_steer_the_terminal(hyposel, write):
    table = write("c.csv", "x,\x1b[31m[red]a,b\n0,1,0\n1,0,1\n")
    _, out, _ = hyposel("select", "--candidates", table, "--samples", write("s", "0\n0\n"))
    assert "Choice: \\x1b[31m[red]a" in out
    assert "\x1b" not in out


def test_printed_bounds_never_overstate():
    assert (upward(0.123401), downward(0.123499), upward(3), upward(7 / 3)) == (
        "0.1235",
        "0.1234",
        "3",
        "2.334",
    )


@pytest.mark.parametrize(
    "option", [("--delta", 1.5), ("--method", "x"), ("--column", "girls"), ("--seed", -1)]
)
def test_bad_options_exit_with_2_and_name_the_value(hyposel, saxony, option):
    status, out, err = hyposel(*saxony, *option)
    assert (status, out, str(option[1]) in err) == (2, "", True)


def test_every_report_says_what_was_read(hyposel, write, tmp_path):
    samples = "--samples", write("s.csv", "# mine\nid,x\n1,0\n2,NA\n3,1\n4,1\n5,7\n")
    table = "--candidates", write("c.csv", "x,a,b\n0,0.5,0.1\n1,0.5,0.9\nTotal,1,1\n")
    proof = "--certificate", tmp_path / "proof.json"
    skipped = "2 rows skipped (1 comment, 1 missing value)."
    for command in (("select", *proof), ("check", *proof)):
        out = hyposel(*command, *table, *samples)[1]
        assert f"Read: 4 values from column x (1 unknown to all candidates); {skipped}" in out
        assert "Read: 2 candidates; 1 row skipped (1 total)." in out
    fit = "fit", "--families", "norm"
    assert f"Read: 4 values from column x; {skipped}" in hyposel(*fit, *samples)[1]
    for command in (("select", *table), fit):
        read = json.loads(hyposel(*command, *samples, "--json")[1])["read"]["samples"]
        assert (read["column"], read["values"]) == ("x", 4)
        assert read["skipped"] == {"comment": 1, "missing value": 1}


def test_the_report_leads_with_how_close_the_choice_is(hyposel, saxony):
    found = json.loads(hyposel(*saxony, "--json")[1])
    assert found["distance_lower_bound"] == 0 < found["interval_error"]
    assert found["interval_error"] < found["distance_upper_bound"] < 0.06
    second = hyposel(*saxony)[1].splitlines()[1]
    assert second.endswith(f"any range is off by at most {upward(found['interval_error'], 2)}.")


@pytest.mark.parametrize(
    ("outcomes", "on_intervals"), [("1 2 3 4", 0.15), ("1 3 2 4", 0.3), ("a b c d", None)]
)
def test_intervals_follow_the_order_of_numeric_outcomes(hyposel, write, outcomes, on_intervals):
    rows = zip(outcomes.split(), ["0.4,0", "0.1,0", "0.4,0", "0.1,1"], strict=True)
    table = write("table.csv", "x,near,far\n" + "".join(f"{x},{row}\n" for x, row in rows))
    samples = write("samples.csv", "x,n\n" + "".join(f"{x},1000000\n" for x in outcomes.split()))
    command = "select", "--candidates", table, "--samples", samples, "--counts", "n"
    found = json.loads(hyposel(*command, "--json")[1])
    assert found["interval_error"] == pytest.approx(on_intervals, abs=0.001)
    assert 0.299 < found["distance_lower_bound"] < 0.3 < found["distance_upper_bound"] < 0.301
    assert "provably poor: at least 0.29 of" in hyposel(*command)[1]
