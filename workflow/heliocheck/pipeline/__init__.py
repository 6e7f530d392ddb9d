"""A station's stages, and the receipts that tell which of them still hold."""
