"""The files that are read and written: sections, load tables and drawings."""
