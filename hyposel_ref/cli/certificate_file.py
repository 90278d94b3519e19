"""A certificate as a file. It holds all that was chosen along the way, so a check repeats no choice."""

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from hyposel_ref.atomic import write_atomically
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.real_line.named import Lattice
from hyposel_ref.candidates.real_line.partition import Axis, Partition
from hyposel_ref.certificate import AnyCertificate, Certificate, ProofCertificate
from hyposel_ref.cli.report import certificate_as_json
from hyposel_ref.cli.run import Run
from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array
from hyposel_ref.readers.source import Source
from hyposel_ref.samples import Sample, read_sample

FORMAT = "hyposel-certificate"
# Version 2 adds the kind of first-proof. Any other is still written as 1, so that all can read it.
VERSIONS = 1, 2


@dataclass(frozen=True)
class Saved:
    """``cells`` is there for distributions by name; ``proposed`` and ``proposing``, for ``fit``."""

    certificate: AnyCertificate
    samples: int
    cells: Partition | None
    proposed: str | None
    proposing: Sample | None


def save_certificate(path: str, run: Run) -> None:
    version = VERSIONS[isinstance(run.selection.certificate, ProofCertificate)]
    fields: dict[str, Any] = {"format": FORMAT, "version": version, "name": run.selection.name}
    fields["samples"] = run.inputs.sample.total
    fields |= certificate_as_json(run.selection.certificate) or {}
    if isinstance(run.problem, LineProblem):
        cells = run.problem.cells
        axes = [
            {"lattice": a.lattice and asdict(a.lattice), "cuts": a.cuts.tolist()}
            for a in cells.axes
        ]
        fields["cells"] = {"axes": axes, "points": cells.points.tolist()}
    if run.proposing:
        fields["candidates"] = run.inputs.candidates.names
        fields["proposing"] = {name: part.tolist() for name, part in asdict(run.proposing).items()}
    write_atomically(path, json.dumps(fields) + "\n")


def load_certificate(path: str) -> Saved:
    source = Source(path)
    text = source.text
    try:
        fields = json.loads(text)
        known, version = fields["format"] == FORMAT, fields["version"]
        if known and version in VERSIONS:
            return _saved(fields)
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{source} is no certificate, or is damaged: {cause}") from error
    if known:
        raise InputError(f"{source} has version {version!r}, and this hyposel reads 1 and 2")
    raise InputError(f"{source} is no certificate; save one with --certificate")


def _saved(fields: dict[str, Any]) -> Saved:
    if {type(k) for k in [fields["winner"], fields["samples"], *fields["witnesses"]]} != {int}:
        raise ValueError("its winner, witnesses and samples must be whole numbers")
    witnesses = np.array(fields["witnesses"], np.intp)
    certificate: AnyCertificate = ProofCertificate(fields["winner"], witnesses)
    if fields["version"] == 1:
        certificate = Certificate(fields["winner"], witnesses, float(fields["max_semi_distance"]))
    elif fields["kind"] != "first-proof":
        raise ValueError(f"its kind is {fields['kind']!r}")
    cells = proposed = proposing = None
    if "cells" in fields:
        axes = [
            Axis(_lattice(a["lattice"]), _ascending(a["cuts"])) for a in fields["cells"]["axes"]
        ]
        cells = Partition(axes, _ascending(fields["cells"]["points"]))
    if "proposing" in fields:
        proposed = "\n".join(fields["candidates"])
        proposing = read_sample(
            _ascending(fields["proposing"]["values"]), fields["proposing"]["counts"]
        )
    return Saved(certificate, fields["samples"], cells, proposed, proposing)


def _lattice(given: Any) -> Lattice | None:
    return None if given is None else Lattice(float(given["step"]), float(given["offset"]))


def _ascending(given: Any) -> Array:
    values = np.array(given, float)
    if values.ndim != 1 or not (np.isfinite(values).all() and (np.diff(values) > 0).all()):
        raise ValueError("a list of numbers does not ascend")
    return values
