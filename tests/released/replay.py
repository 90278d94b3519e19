"""Read the records of the releases, and compare them with the present."""

import json
import math
from functools import cache
from pathlib import Path

import pytest

STORED = Path(__file__).parent.parent / "stored"
RELEASES = ["82d851a", "d410429"]


@cache
def stored(release, name):
    return json.loads((STORED / release / f"{name}.json").read_text(encoding="utf-8"))


def each(names_in):
    """Run a test for each release, and each name that its record has."""
    cases = [(release, name) for release in RELEASES for name in names_in(release)]
    return pytest.mark.parametrize(("release", "name"), cases)


def differences(old, new, place="", *, shape_only=False):
    """List what is lost or changed. A new key is no change, nor is a value where None was."""
    if isinstance(old, dict) and isinstance(new, dict):
        lost = [f"{place}.{key} is lost" for key in old if key not in new]
        pairs = [(old[key], new[key], f"{place}.{key}") for key in old if key in new]
    elif isinstance(old, list) and isinstance(new, list):
        is_cut = bool(old) and not new if shape_only else len(old) != len(new)
        lost = [f"{place} has {len(new)} entries, not {len(old)}"] * is_cut
        pairs = [(*pair, f"{place}[{k}]") for k, pair in enumerate(zip(old, new, strict=False))]
    else:
        is_kept = old is None or _agree(old, new, place, shape_only)
        return [] if is_kept else [f"{place} was {old!r}, and is {new!r}"]
    return lost + [line for pair in pairs for line in differences(*pair, shape_only=shape_only)]


def _agree(old, new, place, shape_only):
    if not all(type(value) in (int, float) for value in (old, new)):
        return type(old) is type(new) and (shape_only or old == new)
    # An estimate may change within its sampling error.
    leeway = 0.05 if ".roughly" in place else 1e-12
    both_nan = math.isnan(old) and math.isnan(new)
    return shape_only or both_nan or math.isclose(old, new, rel_tol=1e-7, abs_tol=leeway)
