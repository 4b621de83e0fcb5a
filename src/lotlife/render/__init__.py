"""Stored results as pages, print formats and figures."""
