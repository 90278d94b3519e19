"""Building the Coq files, and asking Coq about them."""
