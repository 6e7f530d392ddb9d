"""Snakemake and the processes of a run: from the command to each job."""
