"""Opening a file: its container, its encoding and its text."""
