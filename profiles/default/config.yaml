# Snakemake picks this profile up by itself.
scheduler: greedy # three times as fast as the default on thousands of jobs
keep-going: true
rerun-incomplete: true
nolock: true # the workflow holds a lock that a killed run does not leave behind
