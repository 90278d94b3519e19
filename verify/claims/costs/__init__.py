"""`NAME.cost`: what each row of the method table spends, counted against the bound of the spec."""
