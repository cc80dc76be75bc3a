"""EN 1992-1-1 and EN 1998-1 applied to a whole column."""
