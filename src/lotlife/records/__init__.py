"""Users' files and frames, read as units on test."""
