"""Claims on a method's Coq theorem, and on its agreement with the reference."""
