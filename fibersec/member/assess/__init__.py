"""A column in an earthquake: its stiffness, shear strength, failure mode and drift."""
