"""Tests that the shipped ``elimination`` runs the algorithm of the spec, at its cost."""

from verify.harness.definitions import all_pairs
from verify.methods.elimination import listing
from verify.templates.all_pairs import PAIRS, costs_exactly, follows_its_listing

follows_its_listing(
    "elimination",
    listing.elimination,
    260,
    "the last one left when the loser of the longest remaining pair goes each time",
    "min-loss-weight",
)
costs_exactly(
    "elimination",
    f"n − 1 queries, and asks for all {PAIRS} distances",
    lambda n: (n - 1, all_pairs(n)),
)
