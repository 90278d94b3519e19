"""The plots of ``hard-instance``."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyposel_ref.algorithms.mixture import mixture_ratio
from hyposel_ref.cli.pictures import new_figure, save_figure
from hyposel_ref.lower_bounds import HardInstance
from verify.lower_bounds.exact_figures import exact_figures, expected_factor


def plot_against_k(instance: HardInstance, samples: int, path: str) -> None:
    """Draw how the best mixture's factor rises with the size of the domain."""
    sizes = sorted({instance.k, *(2**power for power in range(11))})
    found = [exact_figures(replace(instance, k=k), samples) for k in sizes]
    figure = new_figure()
    axes = figure.subplots()
    n = instance.n
    axes.axhline(1 + mixture_ratio(n), color="black", label="3 − 2/n")
    limit = float(expected_factor(instance, Fraction(1, n)))
    axes.axhline(limit, color="gray", ls="--", label="(d0 + (n − 1)·d1)/(n·d0)")
    axes.plot(sizes, [float(f["best_factor"]) for f in found], "o-", label="best achievable, exact")
    bound = [float(expected_factor(instance, f["coupling_bound"])) for f in found]
    axes.plot(sizes, bound, "s:", label="the paper's lower bound")
    axes.set(xscale="log", xlabel="k", ylabel="expected factor")
    axes.set_title(f"The hard instance with n = {n}, ℓ = {instance.ell} and {samples} samples")
    axes.legend(loc="lower right")
    save_figure(figure, path)


def plot_against_n(instance: HardInstance, samples: int, path: str) -> None:
    """Draw the limit for each kind of output, and the exact figures that approach it."""
    sizes = sorted({instance.n, 2, 3, 4, 6, 8, 16, 32, 64})
    found = [exact_figures(replace(instance, n=n), samples) for n in sizes]
    figure = new_figure(9)
    axes = figure.subplots()
    every_n = np.geomspace(sizes[0], sizes[-1], 200)

    def limit(factor: float | np.ndarray, color: str, label: str) -> None:
        axes.plot(every_n, np.broadcast_to(factor, every_n.shape), color=color, label=label)

    def exact(key: str, style: str, label: str, **marker: object) -> None:
        axes.plot(sizes, [float(f[key]) for f in found], style, label=label, **marker)

    limit(3, "C3", "3, the limit for one candidate")
    exact("wrong_factor", "C3s:", "a wrong candidate")
    limit(1 + mixture_ratio(every_n), "C0", "3 − 2/n, the limit for a mixture")
    exact("best_factor", "C0o:", "the best mixture, on average")
    limit(2, "C2", "2, the limit for any output")
    exact("uniform_factor", "C2o:", "the uniform distribution", markersize=10, fillstyle="none")
    exact("improper_floor", "C2.--", "a floor for any output, on average")
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set(xlabel="n, the number of candidates", ylabel="factor")
    axes.set_title(
        f"The hard instance with k = {instance.k}, ℓ = {instance.ell} and {samples} samples"
    )
    figure.legend(loc="outside right upper")
    save_figure(figure, path)
