"""From each format to a grid of cells."""
