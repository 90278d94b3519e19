"""What is claimed of ``knockout``."""

from verify.templates.guarantee import theorem

theorem("knockout", "Factor 9, with no bound on ε", None, "tbl:results")
