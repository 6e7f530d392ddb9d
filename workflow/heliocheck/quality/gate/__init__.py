"""The gate: Great Expectations judges days and months."""
