"""Numba kernels: tail sums and bracketed solves. They know n, c and p, and no distribution."""
