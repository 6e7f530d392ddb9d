"""The screening stage: from stored rows to flags, hours, days and findings."""
