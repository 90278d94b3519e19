"""Tests that judge a selector by its own promise, on instances with a known P."""
