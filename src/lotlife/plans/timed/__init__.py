"""Plans counted in total time on test, for a constant failure rate with failed units renewed."""
