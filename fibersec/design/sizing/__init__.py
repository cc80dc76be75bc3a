"""The search for the least steel that reaches a target."""
