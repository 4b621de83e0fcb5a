"""The study file, its grid and its shards."""
