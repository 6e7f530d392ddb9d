"""From a table's text to its columns of numbers."""
