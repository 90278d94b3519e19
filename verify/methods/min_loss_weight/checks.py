"""Tests that the shipped ``min-loss-weight`` runs the algorithm of the spec, at its cost."""

from verify.methods.min_loss_weight import listing
from verify.templates.all_pairs import (
    PAIRS,
    costs_exactly,
    follows_its_listing,
    queries_and_distances,
)

follows_its_listing(
    "min-loss-weight",
    listing.min_loss_weight,
    largest=260,
    returns="a candidate of smallest loss-weight",
    other="scheffe-tournament",
)
costs_exactly(
    "min-loss-weight", f"{PAIRS} queries, and asks for every distance once", queries_and_distances
)
