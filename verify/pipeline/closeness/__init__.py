"""How far the choice is from the truth."""
