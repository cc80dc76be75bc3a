"""Load tables."""
