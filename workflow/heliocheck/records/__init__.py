"""A station's days, hours and month statuses, which quality writes and later stages read."""
