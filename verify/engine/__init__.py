"""Claims and theorems: how they are registered, found, run and judged."""
