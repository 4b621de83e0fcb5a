"""Whether stored numbers have moved."""
