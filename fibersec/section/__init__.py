"""Detailing and models put together: zones with laws, and their packing for the engine."""
