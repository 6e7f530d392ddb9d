"""The sections of a station's page, and the parts that they are made of."""
