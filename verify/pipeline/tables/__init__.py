"""``select`` on tables of masses."""
