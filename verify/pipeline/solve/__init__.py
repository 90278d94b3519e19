"""From the samples to a method, and from its answer to the report."""
