"""Candidates with a CDF on the real line, which become a table on a partition."""
