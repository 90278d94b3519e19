"""The claims that need Coq: its theorems, and their two ties to the reference."""
