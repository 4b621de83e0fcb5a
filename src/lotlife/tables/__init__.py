"""From a block of the grid to Arrow, one module for each kind of table."""
