"""The command line of ``hyposel``."""

import argparse
from collections.abc import Sequence
from importlib import import_module

from hyposel_ref.cli.file_options import add_candidates, add_samples
from hyposel_ref.cli.terminal import add_version, guarded
from hyposel_ref.methods.table import METHODS


def _add_run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--delta", type=float, default=0.05, help="the failure probability (default: 0.05)")
    add("--seed", type=int, default=0, metavar="N", help="for random choices (default: 0)")
    add("--json", action="store_true", help="print one JSON object")
    add("--plot", metavar="FILE", help="draw the data and the leaders, as PNG, SVG or PDF")
    add("--certificate", metavar="FILE", help="save a proof of the choice, for hyposel check")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hyposel", description="Pick a distribution for your data, with a guarantee."
    )
    add_version(parser)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        # Abbreviations would break whenever an option is added.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    select = command("select", "choose among the candidates that you give")
    add_candidates(select)
    add_samples(select)
    select.add_argument(
        "--method", default="best-first", metavar="M", help=f"one of {', '.join(METHODS)}"
    )
    select.add_argument(
        "--opt-bound",
        type=float,
        metavar="R",
        help="an upper bound on OPT, if the method needs one",
    )
    select.add_argument(
        "--factor",
        type=float,
        metavar="C",
        help="for weighted-quantiles: above 2 and at most 3 (default: 2.5)",
    )
    select.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    _add_run(select)
    fit = command("fit", "find the simplest distribution that fits your numbers")
    add_samples(fit)
    fit.add_argument("--families", metavar="A,B", help="use only these families")
    _add_run(fit)
    check = command("check", "recheck a certificate; one from fit needs no --candidates")
    check.add_argument("--certificate", required=True, metavar="FILE", help="the certificate")
    add_candidates(check, required=False)
    add_samples(check)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    def command() -> int:
        options = build_parser().parse_args(arguments)
        return int(import_module(f"hyposel_ref.cli.{options.command}_command").run(options))

    return guarded(command)
