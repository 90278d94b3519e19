"""The worst case of a selection rule."""
