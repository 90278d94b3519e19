"""Tests that judge a selector by the guarantee that it declares, on instances with a known P."""
