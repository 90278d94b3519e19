"""``hyposel-verify worst-case``. The tests of the docs run its table, its files and its plot."""

import json
import sys
from fractions import Fraction

import numpy as np
import pytest

from hyposel_ref import semi_distances
from verify.cli import main


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "a.py").write_text("print('hi')\ndef f(w):\n print(1)\n return w.max(0).argmin()\n")
    (tmp_path / "b.py").write_text("def f(w)\n")
    (tmp_path / "c.py").write_text("\nimport nothing_such\n")


def test_the_json_and_the_files_hold_one_instance_whatever_the_rule_prints(capfd):
    assert main(["worst-case", "a.py:f", "--n", "2", "--json", "--save", "out"]) == 0
    report = json.loads(capfd.readouterr().out)
    assert (report["format"], report["version"]) == ("hyposel-worst-case", 1)
    (found,) = report["results"]
    assert (found["upper"], found["exact"], found["stopped"]) == ("3", False, None)
    table, counts = (
        np.loadtxt(f"out/{name}.csv", delimiter=",", skiprows=1)[:, 1:].T
        for name in ("candidates", "samples")
    )
    assert table.tolist() == [
        [float(Fraction(mass)) for mass in row] for row in found["candidates"]
    ]
    truth = counts[0] / counts.sum()
    chosen = semi_distances(table, truth).max(0).argmin()
    far = abs(table - truth).sum(1)
    assert far[chosen] / far.min() == pytest.approx(3, abs=1e-6)


def test_the_table_and_the_json_say_that_rounding_was_left_out(tmp_path, capfd):
    (tmp_path / "d.py").write_text("def f(w):\n return (0.5 * w).max(0).argmin()\n")
    assert main(["worst-case", "d.py:f", "--n", "2"]) == 0
    assert "without rounding" in capfd.readouterr().out
    assert main(["worst-case", "d.py:f", "--n", "2", "--json"]) == 0
    assert json.loads(capfd.readouterr().out)["results"][0]["unrounded"]


def test_state_in_a_module_beside_the_rule_is_noticed(tmp_path, capsys):
    (tmp_path / "beside.py").write_text("calls = 0\n")
    lines = "import beside", "def f(w):", " beside.calls += 1", " return beside.calls > 10**9"
    (tmp_path / "d.py").write_text("\n".join(lines))
    assert main(["worst-case", "d.py:f", "--n", "2"]) == 2
    assert "keeps state" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.py", "FILE.py:RULE"),
        ("z.py:f", "there is no file z.py"),
        ("a.py:g", "has no function g; it has f"),
        ("b.py:f", "b.py, line 1"),
        ("c.py:f", "c.py, line 2: the file raises ModuleNotFoundError"),
        ("a.py:f --n 2 9", "from 2 to 6"),
        ("a.py:f --save b.py", "not a folder"),
        ("a.py:f --save x/y", "no such folder"),
    ],
)
def test_bad_input_is_refused_before_any_work(arguments, message, capsys):
    assert main(["worst-case", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out
