"""The commands that show claims and theorems, as text, as JSON and as a page."""
