"""Tests that the shipped ``mixture`` runs the algorithm of the spec, at its cost."""

from verify.methods.mixture import listing
from verify.templates.all_pairs import PAIRS, costs_exactly, follows_its_listing, queries_only

follows_its_listing(
    "mixture", listing.mixture, 1_050, "the rounded weights and min Ŵ", "mixture-lp"
)


costs_exactly("mixture", f"{PAIRS} queries", queries_only)
