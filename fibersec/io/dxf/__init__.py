"""A section's outline and bars from a DXF drawing."""
