"""From the stations' work files to the database, the report and the summary."""
