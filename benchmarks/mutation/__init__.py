"""Mutation testing with the verifier alone as the judge."""
