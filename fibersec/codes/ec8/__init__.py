"""EN 1998-3:2005, Annex A, in N and mm, with measured strengths and no safety factor."""

NAME = "EN 1998-3"
