"""What is claimed of ``cutting-with-margin``."""

from verify.methods.cutting_with_margin.proof import LAST_STEP, NAME
from verify.templates.guarantee import theorem

theorem(NAME, "Factor 2 by cutting with margin", LAST_STEP, "tbl:results", ties="improper.round")
