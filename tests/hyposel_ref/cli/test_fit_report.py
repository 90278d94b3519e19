import json

import numpy as np
import pytest
from scipy import stats

from hyposel_ref import parse_law

FEW = "--families", "norm,gamma,poisson,norm-mixture"
DATA = {
    "plain": lambda rng: rng.normal(size=400),
    "humps": lambda rng: rng.normal(rng.choice([0, 8], 400)),
    "rounded": lambda rng: 5 + 10 * rng.normal(17, 2, 400).round(),
    "spike": lambda rng: rng.gamma(2, 3, 400) * (rng.random(400) > 0.3),
    "scaled": lambda rng: rng.poisson(3, 400) / 4,
}


@pytest.fixture
def column(write):
    return lambda values: ("--samples", write("x.csv", "x\n" + "\n".join(map(str, values))))


@pytest.mark.parametrize("kind", DATA)
def test_the_line_of_python_and_the_name_rebuild_the_law(kind, hyposel, column, write, rng):
    samples = column(values := DATA[kind](rng))
    lines = hyposel("fit", *samples, *FEW)[1].splitlines()
    assert (lines[1][:10], len(lines) < 16) == ("Closeness:", True)
    name, made = lines[0].removeprefix("Choice: "), {}
    exec(next(line for line in lines if line.startswith("Python: "))[8:], made)
    assert made["law"].cdf(values).tolist() == parse_law(name).cdf(values).tolist()
    listed = write("laws.txt", f"uniform(-99, 999)\nours: {name}")
    assert hyposel("select", *samples, "--candidates", listed)[1].startswith("Choice: ours")


def test_a_poor_fit_and_its_causes_are_named(hyposel, column, rng):
    values = np.append(rng.normal(rng.choice([0, 8], 3000)), -3 - rng.random(5))
    out = hyposel("fit", *column(values), "--families", "lomax")[1]
    for text in ("provably poor", "outside the choice's support", "The parameter c is at 100"):
        assert text in out


def test_constant_data_get_one_sentence(hyposel, column):
    _, out, err = hyposel("fit", *column([3.5] * 50))
    assert (out.splitlines()[1], "Guarantee" in out, err) == ("All 50 values are 3.5.", False, "")


def test_true_and_false_are_a_coin(hyposel, column):
    assert "binom(n=1, p=0.25)" in hyposel("fit", *column([True, False, False, False] * 10))[1]


@pytest.fixture
def classes(write):
    counts = np.diff(stats.lognorm.cdf([0, 10, 20, 50, 100, np.inf], 0.7, scale=40)) * 5000
    rows = zip(["0-10", "10-20", "20-50", "50-100", ">100"], counts.round(), strict=True)
    text = "size,n\n" + "".join(f"{label},{count:.0f}\n" for label, count in rows)
    return "--samples", write("classes.csv", text), "--counts", "n"


def test_unequal_and_open_classes_give_a_law_on_the_line(hyposel, classes):
    law = parse_law(json.loads(hyposel("fit", *classes, "--json")[1])["name"])
    assert (law.dist.name, law.median()) == ("lognorm", pytest.approx(40, abs=0.1))


@pytest.mark.parametrize("kind", ["classes", "loose grid"])
def test_a_certificate_covers_the_reported_law(kind, hyposel, classes, column, tmp_path, rng):
    samples = classes if kind == "classes" else column((rng.poisson(6, 600) / 7).round(3))
    path, plot = tmp_path / "proof.json", tmp_path / "fit.png"
    assert hyposel("fit", *samples, *FEW, "--certificate", path, "--plot", plot)[0] == 0
    saved = json.loads(path.read_text())
    status, out, _ = hyposel("check", *samples, "--certificate", path)
    assert (status, saved["reported"] in out, saved["version"], plot.exists()) == (0, True, 2, True)
    for change in ({"reported": "norm(999)"}, {"classes": [0, 1, 2, 3, 4, None]}):
        path.write_text(json.dumps(saved | change))
        assert hyposel("check", *samples, "--certificate", path)[0] == 1


@pytest.mark.parametrize("kind", ["classes", "loose grid"])
def test_the_report_says_what_its_bounds_are_about(kind, hyposel, classes, column, rng):
    samples = classes if kind == "classes" else column((rng.poisson(6, 600) / 7).round(3))
    assert "all bounds" in hyposel("fit", *samples, *FEW)[1]


@pytest.mark.parametrize("seed", range(4))
def test_a_fresh_certificate_holds_where_floats_decide(seed, hyposel, column, tmp_path):
    rng, proof = np.random.default_rng(0), ("--certificate", tmp_path / "proof.json")
    is_zero, bell = rng.random(2000) < 0.3, rng.normal(size=2000)
    humps = np.where(is_zero, 0, bell + 6 * rng.integers(1, 3, 2000))
    samples = column(humps if seed else 1.7e9 + 1e-3 * bell)
    assert hyposel("fit", *samples, *proof, "--seed", seed)[0] == 0
    assert hyposel("check", *samples, *proof)[0] == 0
