import numpy as np
import pytest

from hyposel_ref.fitting.grid import find_grid
from hyposel_ref.samples import tally


@pytest.mark.parametrize(
    ("step", "offset", "digits"),
    [
        (1, 0, 9),
        (10, 5, 9),
        (0.1, 0, 9),
        (2.54, 0, 9),
        (1.8, 1.4, 9),
        (1 / 30, 0, 3),
        (1 / 16, 0, 2),
        (0.501861, 0.3, 5),
        (1e-21, 0, 30),
        (1e6, 0, 0),
    ],
)
def test_a_grid_is_found_with_any_step_and_offset(step, offset, digits, rng):
    values = (offset + step * rng.normal(40, 6, 2000).round()).round(digits)
    grid = find_grid(tally(values))
    assert (grid.step, grid.offset) == pytest.approx((step, offset), rel=1e-4, abs=1e-4 * step)
    assert grid.holds(values).all()


@pytest.mark.parametrize(("off_grid", "step"), [(1, 1), (40, 1), (200, 0.1)])
def test_a_few_off_grid_values_are_tolerated(off_grid, step, rng):
    values = np.append(rng.poisson(4, 1000), rng.uniform(0, 9, off_grid).round(1))
    assert find_grid(tally(values)).step == step


@pytest.mark.parametrize("size", [9, 2000, 2001, 50_000])
def test_every_value_of_a_long_run_counts(size):
    assert find_grid(tally(np.arange(size) + 0.0)).step == 1


def test_measurements_and_their_repeats_have_no_grid(rng):
    for size in (5, 8, 12, 60) * 20:
        assert find_grid(tally(rng.choice(rng.normal(size=size), 500))) is None
    assert find_grid(tally(rng.gamma(2, 1, 500) * (rng.random(500) > 0.96))) is None
