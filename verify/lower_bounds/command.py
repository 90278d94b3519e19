"""``hyposel-verify hard-instance``."""

import json
from argparse import Namespace
from dataclasses import replace
from fractions import Fraction

from hyposel_ref.algorithms.mixture import mixture_ratio
from hyposel_ref.cli.pictures import new_figure, require_plotting, save_figure
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.lower_bounds.hard_instance import coupling_bound, mixture_distance
from verify.lower_bounds.symmetry import figures

MEANINGS = {
    "d0": "distance to the right candidate",
    "d1": "distance to any other",
    "gamma": "chance that two samples share an interval",
    "bayes_success": "best chance of guessing the right candidate",
    "coupling_bound": "the paper's bound on it, gamma + (1 - gamma)/n",
    "tv": "distance between the laws of the samples for two indices",
    "best_factor": "best expected factor of any mixture",
}


def expected_factor(instance: HardInstance, success: Fraction) -> Fraction:
    """Return the factor of a mixture that gives the right candidate this weight on average."""
    distance = mixture_distance(success, Fraction(instance.n), Fraction(instance.ell))
    return Fraction(distance / instance.d0)


def run(options: Namespace) -> int:
    instance = HardInstance(options.n, options.k, options.ell)
    if options.plot:
        require_plotting(options.plot)
    found = figures(instance, options.samples)
    values = {
        "d0": instance.d0,
        "d1": instance.d1,
        "gamma": found.gamma,
        "bayes_success": found.bayes_success,
        "coupling_bound": coupling_bound(found.gamma, instance.n),
        "tv": found.tv,
        "best_factor": expected_factor(instance, found.bayes_success),
    }
    if options.json:
        head = {"format": "hyposel-hard-instance", "version": 1}
        print(json.dumps(head | {name: str(value) for name, value in values.items()}))
    else:
        for name, value in values.items():
            print(f"{name:15}{float(value):<12.6g}{MEANINGS[name]}\n{'':15}= {value}")
    if options.plot:
        _plot(instance, options.samples, options.plot)
    return 0


def _plot(instance: HardInstance, samples: int, path: str) -> None:
    sizes = sorted({instance.k, *(2**power for power in range(11))})
    family = [replace(instance, k=k) for k in sizes]
    found = [figures(member, samples) for member in family]
    figure = new_figure()
    axes = figure.subplots()
    n = instance.n
    axes.axhline(1 + mixture_ratio(n), color="black", label="3 − 2/n")
    limit = float(expected_factor(instance, Fraction(1, n)))
    axes.axhline(limit, color="gray", ls="--", label="(d0 + (n − 1)·d1)/(n·d0)")
    best = [float(expected_factor(instance, f.bayes_success)) for f in found]
    axes.plot(sizes, best, "o-", label="best achievable, exact")
    bound = [float(expected_factor(instance, coupling_bound(f.gamma, n))) for f in found]
    axes.plot(sizes, bound, "s:", label="the paper's lower bound")
    axes.set(xscale="log", xlabel="k", ylabel="expected factor")
    axes.set_title(f"The hard instance with n = {n}, ℓ = {instance.ell} and {samples} samples")
    axes.legend(loc="lower right")
    save_figure(figure, path)
