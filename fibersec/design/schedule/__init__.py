"""A building's columns, checked from one table of loads."""
