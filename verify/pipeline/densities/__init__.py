"""``select`` on candidates that only draw and evaluate a density."""
