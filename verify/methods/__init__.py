"""A folder for each method, with all of its evidence. docs/architecture.md lists its files."""
