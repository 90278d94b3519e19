"""The command line of ``hyposel-verify``."""

import argparse
from collections.abc import Sequence
from importlib import import_module

from hyposel_ref.cli.terminal import add_version, guarded


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hyposel-verify",
        description="Check the statements of the paper and of the specification.",
        allow_abbrev=False,
    )
    parser.set_defaults(module="verify.report.run_command")
    add_version(parser)
    add = parser.add_argument
    add(
        "--only",
        action="append",
        metavar="ID",
        help="a theorem with its chains and errata, a claim, a pattern with *, or a label of the paper",
    )
    add(
        "--coq",
        action="store_true",
        help="also check the Coq proofs, and their agreement with the code",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--explain", nargs="?", const="", metavar="ID", help="print summaries, chains and steps")
    add("--thorough", action="store_true", help="run ten times the cases, and larger ones")
    add("--report", metavar="FILE.html", help="write one self-contained page")
    add("--export-smt", metavar="FOLDER", help="write each solver obligation as SMT-LIB")
    add("--cvc5", action="store_true", help="recheck each solver obligation with cvc5")
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, module: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(module=module)
        return added

    show = command(
        "show", "verify.report.show_command", "a theorem or a claim on one screen; runs no check"
    )
    show.add_argument(
        "id", metavar="ID", help="a theorem, a claim, or a label of the paper such as thm:fast"
    )
    hard = command(
        "hard-instance", "verify.lower_bounds.command", "exact figures of the hard instance"
    )
    sizes = {
        "--n": "the number of candidates",
        "--k": "intervals in each half of a candidate's block",
        "--ell": "points in each interval",
        "--samples": "the number of samples",
    }
    for flag, meaning in sizes.items():
        hard.add_argument(flag, type=int, required=True, help=meaning)
    hard.add_argument("--json", action="store_true", help="print one JSON object")
    hard.add_argument("--plot", metavar="FILE", help="draw the factors against k or n")
    hard.add_argument(
        "--sweep", choices=("k", "n"), help="the size that varies in the plot (default: k)"
    )
    _add_conform(
        command("conform", "verify.conformance.command", "check a program against the spec")
    )
    _add_compare(command("compare", "verify.compare.command", "a program's selectors beside ours"))
    _add_worst_case(
        command("worst-case", "verify.worst_case.command", "the factor of a rule that you write")
    )
    command("adapter", "verify.conformance.adapter", "the reference, speaking the protocol")
    vectors = command(
        "vectors", "verify.conformance.vector_checks.generate", "write the conformance vectors"
    )
    vectors.add_argument("folder", metavar="FOLDER", help="where to write them")
    return parser


def _add_conform(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("program", nargs="+", metavar="COMMAND", help="the program and its arguments, after --")
    for flag, verb in (("--run", "run only"), ("--skip", "leave out")):
        text = f"{verb} these tests: an id, its start, or a pattern with *; may be repeated"
        add(flag, action="append", default=[], metavar="PATTERN", help=text)
    add(
        "--known-failures", metavar="FILE", help="patterns of tests that may fail, one on each line"
    )
    _add_timeout(parser)
    add("--budget", type=float, default=5, metavar="S", help="for each search (default: 5 seconds)")
    add("--seed", type=int, default=0, metavar="N", help="for fresh instances (default: 0)")
    add("--level", type=float, default=1e-3, help="the chance of a false alarm (default: 0.001)")
    add("--json", action="store_true", help="print one JSON object")
    add("--junit", metavar="FILE", help="write JUnit XML")


def _add_compare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("program", nargs="*", metavar="COMMAND", help="the program and its arguments, after --")
    add("--seeds", type=int, default=20, metavar="N", help="runs on each kind (default: 20)")
    _add_timeout(parser)
    add("--json", action="store_true", help="print one JSON object")
    add("--plot", metavar="FILE", help="draw the ratios and the times")


def _add_worst_case(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("rule", metavar="FILE.py:RULE", help="a function of w, or of w and the distances")
    text = "the numbers of candidates (default: 2 3 4)"
    add("--n", type=int, nargs="+", default=[2, 3, 4], metavar="N", help=text)
    text = "for each n (default: 300 seconds)"
    add("--time-limit", type=float, default=300, metavar="S", help=text)
    add("--memory-limit", type=float, default=4, metavar="GB", help="(default: 4 gigabytes)")
    add("--json", action="store_true", help="print one JSON object")
    add("--save", metavar="FOLDER", help="write the instance of the last n, for hyposel select")
    add("--plot", metavar="FILE", help="draw the instance of the last n")


def _add_timeout(parser: argparse.ArgumentParser) -> None:
    text = "for one answer (default: 30 seconds)"
    parser.add_argument("--timeout", type=float, default=30, metavar="S", help=text)


def main(arguments: Sequence[str] | None = None) -> int:
    def command() -> int:
        options = build_parser().parse_args(arguments)
        return int(import_module(options.module).run(options))

    return guarded(command)
