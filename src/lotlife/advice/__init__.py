"""One engineer's questions, in hours rather than ratios: plan, evaluate, decide."""
