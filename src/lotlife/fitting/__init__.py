"""Fitting lifetime distributions to a record."""
