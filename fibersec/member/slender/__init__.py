"""Slender columns: second-order analysis, and the simplified methods to judge by it."""
