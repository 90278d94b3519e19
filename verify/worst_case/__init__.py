"""The exact factor of a selection rule, for a fixed number of candidates and unlimited samples."""

from verify.worst_case.api import worst_case
from verify.worst_case.result import WorstCase

__all__ = ["WorstCase", "worst_case"]
