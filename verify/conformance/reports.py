"""The results of a conformance run as text, JSON and JUnit XML."""

import json
import shlex
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from xml.etree import ElementTree

from hyposel_ref.cli.terminal import printable
from hyposel_ref.methods.table import METHODS
from verify.conformance.results import CANNOT_FAIL, UNDECLARED, Options, Result, matches
from verify.conformance.runner import Runner
from verify.conformance.verdict import Verdict
from verify.protocol.messages import Json, Program

STATUSES = ["passed", "failed", "errored", "skipped", "known"]
SHOWN_PER_SUBJECT = 3
SHOWN_CHARACTERS = 1500


@dataclass(frozen=True)
class Report:
    """``command`` is None for a Python function. ``notes`` are about the call itself."""

    results: list[Result]
    options: Options
    command: list[str] | None
    selectors: Sequence[Json] = ()
    notes: Sequence[str] = ()

    @property
    def verdicts(self) -> list[Verdict]:
        own = ((s, [r for r in self.results if r.subject == s["method"]]) for s in self.selectors)
        return [Verdict(declared, results) for declared, results in own if results]

    @property
    def counts(self) -> dict[str, int]:
        return {status: sum(r.status == status for r in self.results) for status in STATUSES}

    @property
    def succeeded(self) -> bool:
        counts = self.counts
        return counts["passed"] > 0 and not (counts["failed"] or counts["errored"] or self.untested)

    @property
    def untested(self) -> list[str]:
        """The selectors, not of the spec, whose guarantee was too weak for any test to fail."""
        tested = {r.subject for r in self.results if r.status != "skipped"} | set(METHODS)
        return sorted({r.subject for r in self.results if r.message == CANNOT_FAIL} - tested)

    def replay(self, result: Result) -> str:
        seed, level = self.options.seed, self.options.level
        if self.command is None:
            return f"add run={[result.id]}, seed={seed}, budget=1000 to the call"
        words = ["hyposel-verify", "conform", "--run", result.id, "--seed", str(seed)]
        words += [] if level == Options.level else ["--level", str(level)]
        # A slower machine must reach the same step of a search.
        words += ["--budget", "1000"] * (".guarantee." in result.id or result.id.endswith(".cost"))
        words = words[:2] if result.id == "declaration" else words
        return shlex.join([*words, "--", *self.command])

    def as_text(self) -> str:
        lines = self._problems() + self._table() + self._verdicts() + list(self.notes)
        mended = [
            r.id for r in self.results if r.status == "passed" and matches(r.id, self.options.known)
        ]
        if mended:
            lines.append(f"{len(mended)} known failures now pass, such as {mended[0]}.")
        counts = self.counts
        totals = [f"{counts[status]} {status}" for status in STATUSES[:-1]]
        if undeclared := sum(r.message == UNDECLARED for r in self.results):
            totals[-1] += f" ({undeclared} of them not declared)"
        totals += [f"{counts['known']} known failures"] * bool(counts["known"])
        lines.append(", ".join(totals))
        if not counts["passed"] + counts["failed"] + counts["errored"]:
            lines.append("Nothing was tested, so the run fails.")
        elif self.untested:
            lines.append(f"Nothing was tested of {', '.join(self.untested)}, so the run fails.")
        elif self.succeeded and self.verdicts:
            lines += self._caveats()
        return "\n".join(map(printable, lines))

    def _caveats(self) -> list[str]:
        """Keep a pass on a narrow range from reading like a full one."""
        doubted = ", ".join(v.method for v in self.verdicts if v.contradiction)
        return [
            "The pass holds only within the limits above, and says nothing of what was not tested.",
            *[f"The factor of {doubted} contradicts a lower bound."] * bool(doubted),
        ]

    def _problems(self) -> list[str]:
        lines, shown = [], Counter[tuple[str, bool, bool]]()
        for result in self.results:
            if result.status not in ("failed", "errored"):
                continue
            group = result.subject, ".guarantee." in result.id, result.id.endswith(".cost")
            shown[group] += 1
            if shown[group] > SHOWN_PER_SUBJECT or result.message.startswith("not run"):
                continue
            lines += [f"{result.status.upper()} {result.id}: {result.message}"]
            lines += [f"  {result.cause}"] * bool(result.cause)
            if result.example:
                lines += _example_lines(result.example)
            lines += [f"  replay: {self.replay(result)}", ""]
        return lines

    def _table(self) -> list[str]:
        rows: dict[str, Counter[str]] = {}
        for result in self.results:
            if result.message != UNDECLARED and result.id != "declaration":
                rows.setdefault(result.subject, Counter())[result.status] += 1
        shown = STATUSES if self.options.known else STATUSES[:-1]
        lines = [f"{name:20}" + "".join(f"{row[s]:9}" for s in shown) for name, row in rows.items()]
        return [" " * 20 + "".join(f"{s:>9}" for s in shown), *lines, ""] if rows else []

    def _verdicts(self) -> list[str]:
        lines = [line for verdict in self.verdicts for line in verdict.lines()]
        level = f"A correct program fails a run with probability at most {self.options.level:g}."
        seed = f"The seed was {self.options.seed}; another gives other instances."
        filtered = ["Only the tests that --run names were run."] * bool(self.options.run)
        return [*lines, *filtered, f"{level} {seed}", ""] if lines else []

    def as_json(self) -> Json:
        results = [
            asdict(r) | {"replay": self.replay(r) if r.status in ("failed", "errored") else None}
            for r in self.results
        ]
        head = {"format": "hyposel-conformance", "version": 1, "succeeded": self.succeeded}
        run = {"seed": self.options.seed, "level": self.options.level}
        verdicts = {"verdicts": [v.as_json() for v in self.verdicts], "notes": list(self.notes)}
        return head | run | self.counts | verdicts | {"results": results}

    def as_junit(self) -> bytes:
        counts = self.counts
        totals = {
            "tests": len(self.results),
            "failures": counts["failed"],
            "errors": counts["errored"],
        }
        totals["skipped"] = counts["skipped"] + counts["known"]
        suite = ElementTree.Element(
            "testsuite", {k: str(v) for k, v in totals.items()}, name="hyposel"
        )
        tags = {"failed": "failure", "errored": "error", "skipped": "skipped", "known": "skipped"}
        for result in self.results:
            case = ElementTree.SubElement(
                suite, "testcase", classname=result.subject, name=result.id
            )
            if result.status in tags:
                detail = ElementTree.SubElement(
                    case, tags[result.status], message=printable(result.message)
                )
                if detail.tag != "skipped":
                    detail.text = printable(f"{result.cause} Replay: {self.replay(result)}".strip())
        return bytes(ElementTree.tostring(suite, encoding="utf-8", xml_declaration=True))


def _example_lines(example: Json) -> list[str]:
    """Show a short instance in full, and sum up a long one."""
    request = {name: value for name, value in example.items() if name != "distances"}
    text, distances = json.dumps(request), ", ".join(example.get("distances", []))
    if len(text) > SHOWN_CHARACTERS:
        text = _summary(request)
    if len(distances) > SHOWN_CHARACTERS / 4:
        errors = [float(Fraction(error)) for error in example["distances"]]
        least, second, *_ = ranked = sorted(errors)
        distances = (
            f"{least:.4g} for candidate {errors.index(least)}, "
            f"and from {second:.4g} to {ranked[-1]:.4g} for the others"
        )
    return [f"  on: {text}", *[f"  distances from P: {distances}"] * bool(distances)]


def _summary(request: Json) -> str:
    sizes = []
    if rows := request.get("candidates"):
        sizes.append(f"{len(rows):,} candidates on {len(rows[0]):,} outcomes")
    if "counts" in request:
        sizes.append(f"{sum(request['counts']):,} samples")
    rest = {name: value for name, value in request.items() if not isinstance(value, list)}
    return f"{', '.join([*sizes, json.dumps(rest)])} (--json has all)"


def report_on(program: Program, options: Options, command: list[str] | None) -> Report:
    """Run the kit. Raises ``NoAnswer`` if the program does not declare itself."""
    runner = Runner(program, options)
    selectors = [selector.declared for selector in runner.selectors.values()]
    notes = runner.idle_patterns()
    for note in notes:  # At once, since a run takes minutes.
        print(printable(note), file=sys.stderr, flush=True)
    return Report(list(runner.results()), options, command, selectors, notes)
