"""A section under a history of curvature, and what any loops have in common."""
