"""Tests that the shipped ``scheffe-tournament`` runs the algorithm of the spec, at its cost."""

from verify.methods.scheffe_tournament import listing
from verify.templates.all_pairs import PAIRS, costs_exactly, follows_its_listing, queries_only

follows_its_listing(
    "scheffe-tournament",
    listing.scheffe_tournament,
    260,
    "a candidate with most wins",
    "min-loss-weight",
)
costs_exactly("scheffe-tournament", f"{PAIRS} queries", queries_only)
