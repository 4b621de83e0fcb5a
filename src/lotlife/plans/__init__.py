"""Kinds of sampling plan and their design, as array functions."""
