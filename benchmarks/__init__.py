"""`make benchmark`: lotlife against its alternatives, as ratios from one run."""
