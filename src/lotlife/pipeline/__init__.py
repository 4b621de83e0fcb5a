"""What the Snakemake workflow calls: preparing a build, and its jobs."""
