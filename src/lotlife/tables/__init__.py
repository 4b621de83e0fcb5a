"""The tables. Each is defined once: its axes, its columns, its solver and its printed layouts."""
