"""Tests that the shipped ``min-distance`` runs the algorithm of the spec, at its cost."""

from verify.harness.definitions import all_pairs
from verify.methods.min_distance import listing
from verify.templates.all_pairs import costs_exactly, follows_its_listing

follows_its_listing(
    "min-distance",
    listing.min_distance,
    33,
    "the candidate whose largest error on any set is smallest, and that error",
    "best-first",
    begun=200,
)
costs_exactly("min-distance", "n²(n − 1)/2 queries", lambda n: (n * all_pairs(n), 0), 20)
