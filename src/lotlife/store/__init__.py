"""The results folder: Parquet parts, the manifest, and reading them back."""
