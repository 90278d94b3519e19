"""The two kinds of certificate, and a checker that trusts no search."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from hyposel_ref.numeric import Indices, Real
from hyposel_ref.oracles.base import Oracle


@dataclass(frozen=True, eq=False)
class Certificate:
    """For each i, ``witnesses[i]`` is a k with ŵ_{k→i} ≥ Ŵ(winner).

    The winner's own entry attains its Ŵ, which is ``max_semi_distance``.
    """

    winner: int
    witnesses: Indices
    max_semi_distance: Real


@dataclass(frozen=True, eq=False)
class ProofCertificate:
    """For each i, ``witnesses[i]`` is a k with TV(H_i, H_winner) ≤ 2·ŵ_{k→i}."""

    winner: int
    witnesses: Indices


AnyCertificate: TypeAlias = Certificate | ProofCertificate


def is_covered(distance: Real, semi_distance: Real) -> Any:
    """Say whether a candidate's error accounts for its distance. Claim: ``first-proof.guarantee``."""
    return distance <= 2 * semi_distance


def is_witness(semi_distance: Real, winners_max: Real) -> Any:
    """Say whether this value shows that its candidate is no better than the winner."""
    return semi_distance >= winners_max


def find_flaw(oracle: Oracle, certificate: AnyCertificate, tolerance: Real = 0) -> str | None:
    """Return what is wrong with the certificate, or None, in at most 2n queries.

    Claims: ``best-first.certificate``, ``best-first.checker``, ``first-proof.checker``.
    """
    n, winner, witnesses = oracle.n, certificate.winner, np.asarray(certificate.witnesses)
    if witnesses.shape != (n,):
        return f"it has {witnesses.size} witnesses for {n} candidates"
    named = np.append(witnesses, winner)
    if named.dtype.kind not in "iu" or named.min() < 0 or named.max() >= n:
        return f"its winner and witnesses must be indices from 0 to {n - 1}"
    if isinstance(certificate, ProofCertificate):
        return _uncovered(oracle, winner, witnesses, tolerance)
    everyone = np.arange(n)
    winners_max = oracle.pairs(everyone, winner)[0].max()
    if not abs(winners_max - certificate.max_semi_distance) <= tolerance:
        stated = float(certificate.max_semi_distance)
        return f"the winner's max semi-distance is {float(winners_max)}, not {stated}"
    shown = oracle.pairs(witnesses, everyone)[0]
    weak = np.flatnonzero(~is_witness(shown + tolerance, winners_max) & (everyone != winner))
    if weak.size:
        return (
            f"witness {witnesses[weak[0]]} shows only {float(shown[weak[0]])} against candidate "
            f"{weak[0]}, less than the winner's {float(winners_max)}"
        )
    return None


def _uncovered(oracle: Oracle, winner: int, witnesses: Indices, tolerance: Real) -> str | None:
    everyone = np.arange(oracle.n)
    distances, shown = oracle.distances(everyone, winner), oracle.pairs(witnesses, everyone)[0]
    for i in np.flatnonzero(~is_covered(distances, shown + tolerance))[:1]:
        return (
            f"witness {witnesses[i]} shows only {float(shown[i])} against candidate {i}, less "
            f"than half of its distance from the winner, {float(distances[i])}"
        )
    return None
