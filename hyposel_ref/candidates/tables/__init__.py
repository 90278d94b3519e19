"""Candidates as the rows of a table: dense, sparse, labelled or on a Dask cluster."""
