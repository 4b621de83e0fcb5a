"""The audit of printed values, and drift against a baseline."""
