"""Design codes, a folder for each. A clause takes numbers, and gives a `Value` that names it.

Nothing here knows a section. `analysis/interaction` and `member` apply the clauses.
"""
