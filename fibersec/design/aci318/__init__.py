"""ACI 318-19 applied to a whole column."""
