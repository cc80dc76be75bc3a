"""The analyses of one section."""
