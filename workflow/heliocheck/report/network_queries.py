"""The network's tables and figures, from the merged database.

Columns named in lower case are not shown.
"""

from heliocheck.methods.chain import NEIGHBOURS
from heliocheck.network.tables import BOTH
from heliocheck.report.index_queries import NAMED

_FINDINGS = f"""
    {NAMED}, found AS (
        SELECT station, finding_id, first_day, last_day, severity, message, evidence, suggestion,
            string_agg(channel, ', ' ORDER BY channel DESC) AS channels
        FROM findings WHERE kind = '{NEIGHBOURS}' GROUP BY ALL
    )
"""

# Nearly every station has one of these, and they say nothing against its sensors.
_OF_FILES_AND_GAPS = ("outage", "incomplete", "conflict", "empty", "unreadable", "file-note")

# A network's own method where it was scored, so that the colours compare like with like.
SITES = f"""
    WITH {NAMED}, flagged AS (
        SELECT station, count(DISTINCT finding_id) AS findings,
            bool_or(kind = '{NEIGHBOURS}') AS off
        FROM findings
        WHERE severity <> 'info' AND kind NOT IN {_OF_FILES_AND_GAPS} GROUP BY station
    ), best AS (
        SELECT station, rrmse FROM ranked WHERE place = 1 AND channel = 'ghi' AND NOT circular
    )
    SELECT station, latitude, longitude, coalesce(flagged.findings, 0) AS findings,
        coalesce(off, false) AS off, network_stations.rrmse AS of_neighbours, best.rrmse AS of_best
    FROM stations LEFT JOIN flagged USING (station) LEFT JOIN best USING (station)
    LEFT JOIN network_stations USING (station)
    WHERE status IN ('ok', 'outdated') AND NOT synthetic AND worked_example IS NOT TRUE
    ORDER BY station
"""

ERRORS = """
    SELECT method, kind = 'fitted' AS fitted, list(rrmse ORDER BY station) AS errors
    FROM metrics JOIN methods USING (station, channel, method) JOIN stations USING (station)
    WHERE channel = 'ghi' AND kind <> 'bound' AND NOT circular AND NOT synthetic
        AND rrmse IS NOT NULL
    GROUP BY method, fitted ORDER BY round(median(rrmse), 9), method
"""

SCORES = f"""
    WITH {NAMED}
    SELECT station AS id, label AS "Station", n AS "Months", rrmse AS "rRMSE (%)",
        rmbe AS "rMBE (%)", in_interval AS "In the 90 % interval (%)", n_sound AS "Sound months",
        rrmse_sound AS "Their rRMSE (%)", in_interval_sound AS "Of them in the interval (%)"
    FROM network_stations JOIN named USING (station)
    WHERE n > 0 AND NOT synthetic ORDER BY lower(label), station
"""

FINDINGS = f"""
    WITH {_FINDINGS}
    SELECT station AS id, label AS "Station", station AS "Id", first_day AS "From",
        last_day AS "To", severity AS "Severity", channels AS "Channels",
        found.message AS "Message", evidence AS "Evidence", suggestion AS "Suggestion"
    FROM found JOIN named USING (station) ORDER BY severity = 'info', lower(label), finding_id
"""

SHARED_FINDINGS = f"""
    WITH {_FINDINGS}
    SELECT first_day, last_day, message, evidence FROM found WHERE station IS NULL
    ORDER BY finding_id
"""

_SERIES_IN_ORDER = f"series <> '{BOTH}', series"

YEARLY_LEVELS = f"""
    WITH {NAMED}, best AS (
        SELECT station, first(series ORDER BY {_SERIES_IN_ORDER}) AS series
        FROM network_levels GROUP BY station
    )
    SELECT station AS id, label AS "Station", network AS "Network", series AS "Series",
        "year" AS "Year", round(100 * (median(ratio) - 1), 6) AS "Against the neighbours (%)",
        count(*) AS "Months", count_if(faulty)::INTEGER AS "Faulty months"
    FROM network_levels SEMI JOIN best USING (station, series) JOIN named USING (station)
    GROUP BY station, label, network, series, "year"
    ORDER BY network, {_SERIES_IN_ORDER}, lower(label), station, "year"
"""

SHARED_LEVELS = f"""
    SELECT station, network, series, list("year" + ("month" - 0.5) / 12 ORDER BY rowid) AS years,
        list(ratio ORDER BY rowid) AS ratio, list("level" ORDER BY rowid) AS "level",
        list(faulty ORDER BY rowid) AS faulty
    FROM network_levels WHERE station IS NULL GROUP BY station, network, series
    ORDER BY network, {_SERIES_IN_ORDER}
"""
