"""Start, watch and end a run of the workflow from the command line."""
