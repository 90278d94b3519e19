"""Hypothesis selection: pick a distribution near the data, with a guarantee.

The names in ``__all__`` are the public interface. So are those of ``hyposel_ref.lower_bounds``;
every other submodule is internal.
"""

from hyposel_ref.algorithms.mixture import mixture_weights
from hyposel_ref.api import check_certificate, prepare, samples_needed, select, semi_distances
from hyposel_ref.candidates.mixed import Mixture
from hyposel_ref.certificate import Certificate, ProofCertificate
from hyposel_ref.errors import InputError, OptBoundError
from hyposel_ref.fitting.fit import fit
from hyposel_ref.readers.named_list import parse_law
from hyposel_ref.selection import Selection

__all__ = [
    "Certificate",
    "InputError",
    "Mixture",
    "OptBoundError",
    "ProofCertificate",
    "Selection",
    "check_certificate",
    "fit",
    "mixture_weights",
    "parse_law",
    "prepare",
    "samples_needed",
    "select",
    "semi_distances",
]
