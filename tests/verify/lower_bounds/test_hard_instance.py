import json
from fractions import Fraction

import numpy as np
import pytest

from hyposel_ref import InputError
from hyposel_ref.lower_bounds import HardInstance, PairedFamily
from verify.cli import main
from verify.lower_bounds import plots


def arguments(*sizes):
    flags = zip(["--n", "--k", "--ell", "--samples"], map(str, sizes), strict=True)
    return ["hard-instance", *(word for flag in flags for word in flag)]


@pytest.mark.parametrize(
    ("sizes", "known"),
    [
        ((2, 1, 3, 2), "1/8 7/24 1/4 25/48 5/8 1/24"),
        ((3, 1, 3, 3), "1/12 7/36 4/9 929/2592 17/27 65/1296"),
    ],
)
def test_known_values(sizes, known, capsys):
    assert main([*arguments(*sizes), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [
        found[key] for key in ("d0", "d1", "gamma", "bayes_success", "coupling_bound", "tv")
    ] == known.split()


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [((4, 8, 5, 60), "samples"), ((2, 1, 1, 2), "ell"), ((10**9, 1, 2, 2), "at most")],
)
def test_sizes_out_of_reach_are_refused(sizes, cause, capsys):
    assert main(arguments(*sizes)) == 2
    assert cause in capsys.readouterr().err


def test_the_plot_is_written(tmp_path):
    assert main([*arguments(4, 8, 5, 3), "--plot", str(tmp_path / "factor.svg")]) == 0
    assert "<svg" in (tmp_path / "factor.svg").read_text()


def test_the_factors_of_a_wrong_candidate_and_of_any_output(capsys):
    assert main([*arguments(2, 1, 3, 2), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    keys = "d_uniform", "wrong_factor", "uniform_factor", "improper_floor"
    assert [found[key] for key in keys] == ["1/6", "7/3", "4/3", "23/18"]


def test_a_sweep_of_n_draws_each_figure_under_its_limit(monkeypatch, tmp_path):
    drawn = []
    monkeypatch.setattr(plots, "save_figure", lambda figure, path: drawn.extend(figure.axes))
    assert main([*arguments(5, 8, 10, 1), "--sweep", "n", "--plot", str(tmp_path / "n.png")]) == 0
    at_five = [np.interp(5, *line.get_data()) for line in drawn[0].lines]
    # One sample reveals nothing, so each figure is 2/ℓ or (1 − 1/n)·2/ℓ below its limit.
    assert at_five == pytest.approx([3, 2.8, 2.6, 2.44, 2, 1.8, 1.8], abs=1e-3)


def test_a_sweep_without_a_plot_is_refused(capsys):
    assert main([*arguments(2, 1, 3, 2), "--sweep", "n"]) == 2
    assert "needs --plot" in capsys.readouterr().err


def test_samples_avoid_the_sinks_of_one_random_truth(rng):
    counts = np.bincount(HardInstance(2, 2, 3).sample(1, 20_000, rng), minlength=24).reshape(8, 3)
    assert (counts == 0).sum(axis=1).tolist() == [0, 0, 0, 0, 1, 1, 0, 0]


def test_the_paired_family_is_sampled_as_it_is_listed(rng):
    family = PairedFamily(4, Fraction(1))
    assert set(family.sample([1, -1], 100, rng)) == {0, 3}
    with pytest.raises(InputError, match="even"):
        PairedFamily(3, Fraction(1, 2))
