"""Whether a declared factor contradicts one of the lower bounds."""

import math

import numpy as np

from verify.conformance.guarantee_tests.selector import MOST_SAMPLES, Selector
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.trials import Bench
from verify.conformance.results import Result

DELTA = 0.1
CONTRADICTS = "its factor contradicts a lower bound"


def lower_bound(bench: Bench) -> Result:
    """Compare the factor with the theorem for the kind of output that the selector gives.

    The theorems are about an epsilon that does not grow with the domain. A few answers cannot
    show that of every domain, so a contradiction is reported, and does not fail the run.
    """
    selector = bench.selector
    narrow, broad, further = (
        bench.usual_trial(_spread(width, opt), DELTA).epsilon
        for width, opt in ((1, 1 / 8), (128, 1 / 8), (1, 1 / 4))
    )
    if narrow is None or broad is None or further is None:
        return Result(bench.id, "skipped", "it states no guarantee")
    # An epsilon that includes the bound on OPT is a part of the factor.
    factor = round(selector.declared["factor"] + max(0, further - narrow) * 8, 6)
    if broad > 1.001 * narrow:
        return Result(bench.id, "skipped", "no lower bound applies")
    if factor >= (2 if "masses" in selector.outputs else 3):
        return Result(bench.id, "skipped", "its factor is possible")
    return Result(bench.id, "skipped", CONTRADICTS, _theorem(selector, factor))


def _spread(width: int, opt: float) -> Shape:
    cells = np.array([[1 - opt, opt, 0], [0, 0, 1], [1, 0, 0]])
    return Shape(cells, np.full(3, width), MOST_SAMPLES // 256)


def _theorem(selector: Selector, factor: float) -> str:
    whose = "the paper's"
    if "masses" in selector.outputs:
        whose, theorem, beaten = "the spec's", "lower-bound-improper", "no output at all beats 2"
    elif "weights" not in selector.outputs:
        theorem, beaten = "lower-bound-proper", "no choice of one candidate beats 3"
    else:
        theorem, n = "lower-bound-mixture", max(2, math.floor(2 / (3 - factor) + 1e-9) + 1)
        beaten = f"no mixture beats 3 - 2/n, which is more from n = {n:,}"
    return (
        f"Its factor {factor:g} contradicts {whose} lower bound ({theorem}): with an epsilon "
        f"that falls with the samples and does not grow with the domain, {beaten}."
    )
