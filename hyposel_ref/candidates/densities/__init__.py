"""Candidates that only draw samples and evaluate a density, on any domain."""
