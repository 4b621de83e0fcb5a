"""Checking printed tables against computed ones."""
