# heliocheck run -- --profile profiles/slurm
# Add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 50
latency-wait: 60 # shared file systems show new files late

# For your own rules. heliocheck's state their needs, which suit ten years of one-minute data;
# memory for ingest grows with the largest file. Change them under set-resources.
default-resources:
  mem_mb: 1500
  runtime: 5
set-threads:
  station_page: 1

# A stage takes seconds, less than a wait in the queue, so a station's stages travel together.
groups:
  ingest: before_gate
  screen: before_gate
  estimate: after_gate
  score: after_gate
  design: after_gate
  station_page: after_gate
