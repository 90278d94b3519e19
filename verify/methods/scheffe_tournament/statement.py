"""What is claimed of ``scheffe-tournament``."""

from verify.methods.scheffe_tournament.proof import two_matches_away
from verify.templates.guarantee import theorem
from verify.templates.last_step import ALL, LastStep

theorem(
    "scheffe-tournament",
    "Factor 9, by most wins",
    LastStep(two_matches_away, "scheffe-tournament.guarantee", 96, ALL),
)
