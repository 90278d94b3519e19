"""Every printed figure, held against exact distances from a known truth."""
