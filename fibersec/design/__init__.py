"""Code checks of whole columns and of schedules, and the search for the least steel."""
