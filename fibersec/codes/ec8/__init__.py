"""Eurocode 8, in N and mm. `columns` is EN 1998-1, for design. The rest is EN 1998-3:2005, Annex A,
with measured strengths and no safety factor."""

NAME = "EN 1998-3"
