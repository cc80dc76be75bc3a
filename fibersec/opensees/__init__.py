"""Everything about OpenSees: the export, its materials and scripts, and the check by running it."""
