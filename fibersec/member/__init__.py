"""A column with a length: slenderness and pushover."""
