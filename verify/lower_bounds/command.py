"""``hyposel-verify hard-instance``."""

import json
from argparse import Namespace

from hyposel_ref.cli.pictures import require_plotting
from hyposel_ref.errors import InputError
from hyposel_ref.lower_bounds import HardInstance
from verify.lower_bounds.exact_figures import MEANINGS, exact_figures
from verify.lower_bounds.plots import plot_against_k, plot_against_n


def run(options: Namespace) -> int:
    instance = HardInstance(options.n, options.k, options.ell)
    if options.plot:
        require_plotting(options.plot)
    elif options.sweep:
        raise InputError("--sweep chooses the axis of a plot, so it needs --plot FILE")
    values = exact_figures(instance, options.samples)
    if options.json:
        head = {"format": "hyposel-hard-instance", "version": 1}
        print(json.dumps(head | {name: str(value) for name, value in values.items()}))
    else:
        for name, value in values.items():
            print(f"{name:15}{float(value):<12.6g}{MEANINGS[name]}\n{'':15}= {value}")
    if options.plot:
        plot = plot_against_n if options.sweep == "n" else plot_against_k
        plot(instance, options.samples, options.plot)
    return 0
