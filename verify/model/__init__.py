"""Claims on what all methods share: distances, oracles, error terms and probability."""
