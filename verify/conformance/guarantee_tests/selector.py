"""A declared selector: what it may be asked, and whether one answer meets its guarantee."""

import time
from dataclasses import dataclass
from fractions import Fraction

from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Rng
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.judge import TOLERANCE, Wrong, as_masses, brief, field, index_of, number
from verify.conformance.valid_selections import setting_of
from verify.protocol.messages import Json, Program, Server, understood
from verify.templates.kit.entry import FEW

# The default of max_samples.
MOST_SAMPLES = 2**22


class Limited(Exception):
    """The test cannot be run on this selector. The message names the limit."""


@dataclass(frozen=True)
class Trial:
    """One answer. ``bound`` is the distance that it guarantees, if any."""

    shape: Shape
    request: Json
    error: float
    factor: float = 0
    epsilon: float | None = None
    violation: str = ""
    refused: bool = False

    @property
    def bound(self) -> float | None:
        return None if self.epsilon is None else self.factor * self.shape.opt + self.epsilon

    @property
    def discriminating(self) -> bool:
        """Whether the answer broke the guarantee, or some candidate would have."""
        bound = self.bound
        could = bound is not None and self.shape.errors.max() > bound + TOLERANCE
        return bool(self.violation or could)


class Selector:
    """Also remembers what kinds of output it gave, and how long each answer took."""

    def __init__(self, declared: Json, program: Program) -> None:
        self.declared, self._program = declared, program
        self.method: str = declared["method"]
        self.max_candidates = int(declared.get("max_candidates", FEW))
        self.max_samples = int(declared.get("max_samples", 2**63))
        self.outputs: set[str] = set()
        self.seconds: list[float] = []

    def require_candidates(self, n: int) -> None:
        if n > self.max_candidates:
            raise Limited(f"max_candidates is {self.max_candidates:,}")

    def samples(self, wanted: int) -> int:
        return min(wanted, self.max_samples)

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        start = time.perf_counter()
        answer = understood(self._program.ask(request, serve))
        self.seconds.append(time.perf_counter() - start)
        return answer

    def request(self, shape: Shape, delta: float, rng: Rng, counts: Array | None = None) -> Json:
        """Return a request with a fresh seed, and by default a fresh sample."""
        if counts is None:
            counts = rng.multinomial(self.samples(shape.samples), shape.truth)
        bound = {"opt_bound": shape.opt} if self.declared.get("opt_bound") else {}
        head = {"op": "select", "method": self.method, "delta": delta, **bound}
        seed = int(rng.integers(2**31))
        return head | {"candidates": shape.listed, "counts": counts.tolist(), "seed": seed}

    def trial(self, shape: Shape, delta: float, rng: Rng, counts: Array | None = None) -> Trial:
        shape = shape.at_most(self.max_candidates)
        request = self.request(shape, delta, rng, counts)
        return self.judged(shape, request, self.ask(request))

    def judged(self, shape: Shape, request: Json, answer: Json) -> Trial:
        """Raises ``Wrong`` on a malformed answer."""
        if "refused" in answer:
            violation = f"it refused a valid request: {brief(answer['refused'])}"
            return Trial(shape, request, 1, violation=violation, refused=True)
        error, opt = self.error(shape, answer), shape.opt
        factor, epsilon = self.declared["factor"], self._epsilon(request, answer)
        if answer.get("factor") is not None:
            factor = min(factor, float(number(answer["factor"], "factor")))
        lower, violation = answer.get("opt_lower_bound"), ""
        if lower is not None and number(lower, "opt_lower_bound") > opt + TOLERANCE:
            violation = f"it says that OPT is at least {brief(lower)}, but OPT is {opt:.4g}"
        elif epsilon is not None and error > factor * opt + epsilon + TOLERANCE:
            violation = (
                f"its answer is {error:.6g} from P, over the guaranteed "
                f"{factor:.4g} x {opt:.6g} + {epsilon:.6g}"
            )
        return Trial(shape, request, error, factor, epsilon, violation)

    def _epsilon(self, request: Json, answer: Json) -> float | None:
        """Hold a method of the spec to the spec's epsilon, if it states none of its own."""
        method = METHODS.get(self.method)
        if method and answer.get("epsilon") is None:
            return None if method.epsilon is None else float(method.epsilon(setting_of(request)))
        stated: Fraction | None = field(answer, "epsilon")
        return None if stated is None else float(number(stated, "epsilon"))

    def error(self, shape: Shape, answer: Json) -> float:
        """Return the distance of the output from P."""
        given = [name for name in ("index", "weights", "masses") if answer.get(name) is not None]
        self.outputs.update(given)
        if "index" in given:
            return float(shape.errors[index_of(answer["index"], shape.n)])
        if "weights" in given:
            return shape.distance(as_masses(answer, "weights", shape.n) @ shape.table)
        if not given:
            raise Wrong(f"the answer has no index, weights or masses: {brief(answer)}")
        return shape.distance(as_masses(answer, "masses", len(shape.truth)))
