"""`plan`, `oc`, `fit` and `decide`. Each parses its keywords once, into a frozen request."""
