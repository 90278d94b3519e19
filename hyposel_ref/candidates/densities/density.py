"""The paper's model: candidates that draw samples and evaluate a density, on any domain."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from typing import Any

import numpy as np

from hyposel_ref import bounds
from hyposel_ref.algorithms.preprocessed.diameter import Structure
from hyposel_ref.algorithms.preprocessed.estimates import distance_terms, preprocess_estimates
from hyposel_ref.candidates import laws
from hyposel_ref.candidates.base import Candidates, describe
from hyposel_ref.candidates.densities.profiles import scaled
from hyposel_ref.candidates.gate import piled_up
from hyposel_ref.candidates.mixed import Mixture, evaluated_parts, log_density_of, parts_of
from hyposel_ref.errors import InputError
from hyposel_ref.identity import is_narrow
from hyposel_ref.numeric import Array, Real, Rng
from hyposel_ref.oracles.base import Oracle
from hyposel_ref.oracles.monte_carlo import MonteCarloOracle
from hyposel_ref.problem import Approximation, Problem
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

RESERVE = 0.25
DRAWS_PER_SAMPLE = 4
MIN_DRAWS, MAX_DRAWS = 4_000, 200_000
# A proof needs the masses of a set under its own two candidates and under the best.
MASSES_PER_SET = 3
# Roughly how many numbers each cache may hold.
CACHED_NUMBERS = 2**25
# Draws are made in blocks of so many numbers at most.
BLOCK_NUMBERS = 2**23
PROFILE_BLOCK = 512
# Below e to this power, a sum of plain densities may have lost a term to underflow.
LEAST_PLAIN_LOG = -670
# Floats are too coarse for a coordinate if their spacing is over this share of its deviation.
COARSE = 0.01
# Up to this share of doubtful draws goes into epsilon; more is refused.
MAX_DOUBTFUL = 0.05
# Limits for ``preprocessed``: its candidates, the draws of each, and the densities evaluated in all.
MAX_PREPROCESSED = 200
MAX_STRUCTURE_DRAWS, MAX_STRUCTURE_DENSITIES = 100_000, 2 * 10**8


def draw_error(sets: Real, draws: Real, delta: Real, lib: Any = math) -> Real:
    """Return μ, the error of the masses that a proof needs. Claim: ``best-first.reported``."""
    return bounds.sampling_error(MASSES_PER_SET * sets, draws, delta, lib)


class Distributions(Candidates):
    """Candidates given as objects."""

    def __init__(self, members: list[Any], names: list[str] | None) -> None:
        super().__init__(len(members), names)
        self.members = members

    def member(self, index: int) -> Any:
        return self.members[index]

    def mixture(self, weights: Array) -> Mixture:
        return Mixture(self.members, weights)


class DensityCandidates(Distributions):
    """Objects with ``rvs(size=, random_state=)`` and one of pdf, logpdf, pmf and logpmf."""

    _structure: Structure | None = None

    def __init__(self, members: list[Any], names: list[str] | None) -> None:
        super().__init__(members, names)
        if len({laws.is_discrete(part) for law in members for _, part in parts_of(law)}) > 1:
            raise InputError(
                "some candidates have a pdf and some a pmf, which cannot be compared without a cdf"
            )
        for index, law in enumerate(members):
            if any(laws.is_singular(part) for _, part in parts_of(law)):
                raise InputError(
                    f"{describe(index, names)} has a singular covariance, so its density cannot be "
                    "compared with the others'; drop the coordinates that depend on the rest"
                )

    def observe(self, sample: Sample, rng: Rng) -> "DensityProblem":
        return DensityProblem(self, sample, rng)

    def draw(self, index: int, size: int, rng: Rng) -> Array:
        try:
            points = laws.draw(self.members[index], size, rng)
        except Exception as error:
            raise InputError(f"{describe(index, self.names)} gives no draws: {error}") from error
        return points[:, 0] if points.shape[1:] == (1,) else points

    def blocks(self, index: int, size: int, width: int, rng: Rng) -> Iterator[Array]:
        """Yield so many draws, each of ``width`` numbers, in blocks of bounded memory."""
        count = min(-(-size * width // BLOCK_NUMBERS), size // 2)
        for block in np.diff(np.arange(count + 1) * size // count):
            yield self.draw(index, int(block), rng)

    def log_density(self, index: int, points: Array) -> Array:
        """Return one value for each point, or say why the candidate cannot."""
        name = describe(index, self.names)
        try:
            values = _log_density(self.members[index], points)
        except Exception as error:
            raise InputError(f"{name} gives no density for each sample: {error}") from error
        if np.isnan(values).any():
            raise InputError(f"{name} has no valid density at {points[np.isnan(values)][0]}")
        return values

    def doubtful(self, index: int, points: Array, logs: Array) -> Array:
        """Say at which of its own draws a candidate's density is lost to underflow or rounding."""
        law = self.members[index]
        has_logs = all(laws.has_log_density(part) for _, part in evaluated_parts(law))
        lost = np.isinf(logs) | (logs < (-np.inf if has_logs else LEAST_PLAIN_LOG))
        if points.dtype.kind == "f" and not laws.is_discrete(law):
            columns = points.reshape(len(points), -1)
            with np.errstate(all="ignore"):
                spread = np.subtract(columns, columns[0], dtype=float).std(axis=0)
                spacing = np.spacing(np.abs(columns).min(axis=0))
            # An object of the caller's own may hold a coordinate constant on purpose.
            varies = (spread > 0) | bool(laws.family_name(law))
            lost |= (varies & (spacing > COARSE * spread)).any()
            # The density of a caller's own object may be one that counts points.
            if points.ndim == 1 and all(laws.family_name(part) for _, part in parts_of(law)):
                lost |= piled_up(points, logs)
        return lost

    def structure(self, risk: float, rng: Rng, width: int = 1) -> Structure:
        """Return the approximate diameter. It is built again only for a smaller risk.

        Claim: ``preprocessed.densities``.
        """
        structure = self._structure
        if structure is None or structure.risk > risk:
            draws = min(MAX_STRUCTURE_DRAWS, MAX_STRUCTURE_DENSITIES // self.n**2)
            distances, doubtful = self.estimated_distances(draws, rng, width)
            structure = preprocess_estimates(distances, draws, doubtful, self.alpha, risk, rng)
            self._structure = structure
        return structure

    def estimated_distances(self, draws: int, rng: Rng, width: int = 1) -> tuple[Array, int]:
        """Return all distances, from so many draws of each candidate, and how many are doubtful."""
        distances, doubtful = np.zeros((self.n, self.n)), 0
        for owner in range(self.n):
            announce("candidates drawn from", owner, self.n)
            for points in self.blocks(owner, draws, width, rng):
                logs = np.array([self.log_density(i, points) for i in range(self.n)])
                on_a_pole = np.isposinf(logs).any(axis=0)
                doubtful += int((self.doubtful(owner, points, logs[owner]) | on_a_pole).sum())
                distances += distance_terms(scaled(logs.T)) * (len(points) / draws)
        return distances, doubtful


def _log_density(law: Any, points: Array) -> Array:
    try:
        return log_density_of(law, points)
    except IndexError:  # It may want one dimension as a column, as it draws it.
        return log_density_of(law, points.reshape(len(points), -1))


class DensityProblem(Problem):
    """Each candidate has a fixed set of draws, made when first needed."""

    def __init__(self, candidates: DensityCandidates, sample: Sample, rng: Rng) -> None:
        super().__init__(candidates.n, sample)
        self.candidates = candidates
        self.alpha = candidates.alpha
        self.draw_count = min(max(DRAWS_PER_SAMPLE * sample.total, MIN_DRAWS), MAX_DRAWS)
        self.seed = int(rng.integers(2**63))
        shape = candidates.draw(0, 2, rng).shape[1:]
        if shape != sample.values.shape[1:]:
            found = sample.values.shape[1:]
            raise InputError(
                f"each sample has shape {found}, but the candidates draw shape {shape}"
            )
        self._width = sample.values[:1].size
        # Draws that are too many to keep are made again for each use.
        kept = CACHED_NUMBERS // (self.draw_count * (1 + self._width))
        self._kept_draws = lru_cache(max(2, kept))(lambda i: list(self._draw(i))) if kept else None
        self._on_draws = lru_cache(max(4, kept))(self._log_densities)

    def _draw(self, index: int) -> Iterator[tuple[Array, Array]]:
        # A generator of its own gives the same draws again after the cache has dropped them.
        rng, shape = np.random.default_rng([self.seed, index]), self.sample.values.shape[1:]
        for points in self.candidates.blocks(index, self.draw_count, self._width, rng):
            if points.shape[1:] != shape:
                name = describe(index, self.candidates.names)
                raise InputError(
                    f"each sample has shape {shape}, but {name} draws shape {points.shape[1:]}"
                )
            yield points, self.candidates.log_density(index, points)

    def _own_draws(self, index: int) -> Iterable[tuple[Array, Array]]:
        """Return a candidate's draws in blocks, each with its own log density there."""
        return (self._kept_draws or self._draw)(index)

    def _log_densities(self, index: int, owner: int) -> Array:
        return np.concatenate(
            [
                own if index == owner else self.candidates.log_density(index, points)
                for points, own in self._own_draws(owner)
            ]
        )

    def oracle_on(self, sample: Sample) -> Oracle:
        @lru_cache(max(2, CACHED_NUMBERS // len(sample.counts)))
        def on_samples(index: int) -> Array:
            return self.candidates.log_density(index, sample.values)

        return MonteCarloOracle(self.n, on_samples, sample.counts / sample.total, self._on_draws)

    def check_structure(self) -> None:
        if self.n > MAX_PREPROCESSED:
            raise InputError(
                f"preprocessed takes at most {MAX_PREPROCESSED} candidates that only draw and give "
                f"a density, not {self.n:,}; use best-first, or fewer candidates"
            )

    def structure(self, risk: float, rng: Rng) -> Structure:
        return self.candidates.structure(risk, rng, self._width)

    def reserve(self, sets: int) -> float:
        return RESERVE if sets else 0

    def approximation(self, sets: int, delta: float) -> Approximation:
        error = sets and draw_error(sets, self.draw_count, delta)
        doubtful = max(self._doubtful_share(i, sets) for i in range(self.n)) if self.n > 1 else 0
        return Approximation(*bounds.monte_carlo_terms(error, doubtful))

    def doubtful_draws(self, index: int) -> Array:
        """Say at which of its draws, in the samples' precision, a candidate's density is lost."""
        return np.concatenate([self._doubtful(index, *block) for block in self._own_draws(index)])

    def _doubtful_share(self, index: int, sets: int) -> float:
        """Return the share of a candidate's draws that may be counted on the wrong side of a set."""
        doubtful = self.doubtful_draws(index)
        share = float(doubtful.mean())
        # A method that measures no sets has no term that could allow for them.
        if share > (MAX_DOUBTFUL if sets else 0):
            raise InputError(
                f"the density of {describe(index, self.candidates.names)} underflows, overflows or "
                f"is lost to rounding at {doubtful.sum():,} of {len(doubtful):,} of its own draws; "
                "give it a logpdf or logpmf, or move the data so that they crowd near 0, where "
                "floats are finest"
            )
        return share

    def _doubtful(self, index: int, points: Array, logs: Array) -> Array:
        doubtful, dtype = self.candidates.doubtful(index, points, logs), self.sample.values.dtype
        if is_narrow(dtype) and points.dtype.kind == "f":
            points = points.astype(dtype)
            logs = self.candidates.log_density(index, points)
            doubtful |= self.candidates.doubtful(index, points, logs)
        return doubtful

    def sample_profiles(self, rounds: int, rng: Rng) -> Iterator[Array]:
        """Yield all candidates' densities at each of so many shuffled samples."""
        places = self.sample.shuffled(rounds, rng)
        for start in range(0, rounds, PROFILE_BLOCK):
            yield from self._profiles(self.sample.values[places[start : start + PROFILE_BLOCK]])

    def profile_drawer(self, rng: Rng) -> Callable[[int], Array]:
        """Return a function from a candidate to all densities at a fresh draw of it."""

        @cache
        def stream(index: int) -> Iterator[Array]:
            # Blocks spare calls of the densities; doubling them keeps the unused draws few.
            size = 2
            while True:
                yield from self._profiles(self.candidates.draw(index, size, rng))
                size = min(2 * size, PROFILE_BLOCK)

        return lambda index: next(stream(index))

    def _profiles(self, points: Array) -> Array:
        """Return a row of densities for each point, scaled so that the largest is 1."""
        logs = np.column_stack([self.candidates.log_density(i, points) for i in range(self.n)])
        return scaled(logs)
