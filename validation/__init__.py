"""Comparisons with papers, tests and other programs; the benchmark; the manual's outputs."""
