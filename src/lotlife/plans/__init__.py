"""Sampling plans: a module for each scheme in `schemes`, and what the schemes share."""
