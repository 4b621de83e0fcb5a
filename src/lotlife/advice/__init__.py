"""The four questions of one life test: keywords in, an answer out."""
