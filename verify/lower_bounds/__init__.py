"""The lower bounds, and the exact figures of the hard instance."""
