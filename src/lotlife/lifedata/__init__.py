"""Users' data files, and fitting distributions to them."""
