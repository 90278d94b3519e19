"""The claims and entries that several methods get in the same form."""
