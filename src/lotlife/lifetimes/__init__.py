"""Lifetime distributions: they turn time into a chance of failure, and back."""
