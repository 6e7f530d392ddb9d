"""The index's tables, from the merged database. Columns named in lower case are not shown."""

from heliocheck.channels import STATE_CHANNELS
from heliocheck.scoring.bootstrap import FEWEST_MONTHS

NAMED = """
    named AS (
        SELECT *, coalesce(nullif(name, ''), station)
            || CASE WHEN name <> '' AND count(*) OVER (PARTITION BY name) > 1
                THEN ' (' || station || ')' ELSE '' END
            || CASE WHEN synthetic THEN ' (synthetic)' ELSE '' END AS label
        FROM stations
    ), ranked AS (
        SELECT *, row_number() OVER (
            PARTITION BY station, channel ORDER BY circular, "rank", rowid
        ) AS place
        FROM rankings WHERE input_group = 'any' AND rrmse IS NOT NULL
    )
"""

STATIONS = f"""
    WITH {NAMED}, months AS (
        SELECT station, min("year") AS first_year, max("year") AS last_year,
            count(*) AS months, count_if(usable)::INTEGER AS usable
        FROM (
            SELECT station, "year", bool_or(status IN ('complete', 'partial')) AS usable
            FROM monthly WHERE channel NOT IN {STATE_CHANNELS}
            GROUP BY station, "year", "month"
        ) GROUP BY station
    ), flagged AS (
        SELECT station, count(DISTINCT finding_id) FILTER (severity <> 'info') AS findings
        FROM findings GROUP BY station
    ), best AS (
        SELECT station, true AS validated, bool_or(circular) FILTER (
                channel = 'ghi' OR starts_with(channel, 'gti_')
            ) AS circular,
            min(n) < {FEWEST_MONTHS} AS short,
            min(rrmse) FILTER (channel = 'ghi') AS on_global,
            min(method) FILTER (channel = 'ghi' AND n >= {FEWEST_MONTHS}) AS method,
            median(rrmse) FILTER (starts_with(channel, 'gti_')) AS on_planes
        FROM ranked WHERE place = 1 GROUP BY station
    ), yearly AS (
        SELECT station, p50 FROM long_term WHERE channel = 'ghi' AND "month" IS NULL
    )
    SELECT station AS id, message, validated AND NOT synthetic AS validated, p50, worked_example,
        label AS "Station", station AS "Id", status AS "Status",
        latitude AS "Latitude (°)", longitude AS "Longitude (°)",
        CASE WHEN first_year = last_year THEN first_year::VARCHAR
            WHEN first_year < last_year THEN first_year || '–' || last_year
            WHEN months > 0 THEN 'long-term' END AS "Record",
        months AS "Months", usable AS "Usable months",
        coalesce(flagged.findings, if(months > 0, 0, NULL)) AS "Findings",
        on_global AS "Global: best rRMSE (%)", on_planes AS "Planes: best rRMSE (%)",
        CASE WHEN message <> '' THEN message
            WHEN months IS NULL AND station IN (SELECT station FROM files WHERE product IS NOT NULL)
                THEN 'only a product, so nothing could be validated'
            WHEN best.validated IS NULL THEN 'nothing could be validated'
            ELSE concat_ws('; ', if(circular, 'circular', NULL),
                if(short, 'too few months to rank', NULL))
            END AS "Remark", method AS "Global: best method"
    FROM named LEFT JOIN months USING (station) LEFT JOIN flagged USING (station)
    LEFT JOIN best USING (station) LEFT JOIN yearly USING (station)
    ORDER BY status <> 'failed', lower(label), station
"""

BEST = f"""
    WITH {NAMED}, channels AS (
        SELECT station, channel, arg_min(ranked, place) AS best,
            arg_min(ranked, place) FILTER (NOT fitted) AS published,
            arg_min(ranked, place) FILTER (
                method IN ('yoshida', 'yoshida+yoshida-linear+klein')
            ) AS kitami
        FROM ranked
        WHERE channel = 'ghi' OR starts_with(channel, 'gti_') OR (channel = 'dhi' AND NOT circular)
        GROUP BY station, channel
    )
    SELECT station AS id, label AS "Station", channel AS "Channel", best.n AS "Months",
        best.method || if(best.fitted, ' (fitted)', '') || if(best.circular, ' (circular)', '')
            || if(best.n < {FEWEST_MONTHS}, ' (too few months to tell)', '') AS "Best method",
        best.rrmse AS "rRMSE (%)", published.method AS "Best published",
        published.rrmse AS "Its rRMSE (%)", kitami.rrmse AS "Kitami rRMSE (%)",
        kitami.rmbe AS "Kitami rMBE (%)"
    FROM channels JOIN named USING (station)
    ORDER BY channel <> 'ghi', channel = 'dhi', lower(label), station, channel
"""

OVERALL = """
    SELECT replace(channel, 'gti', 'gti_') AS "Channel", input_group AS "From", "rank" AS "Rank",
        method AS "Method", stations AS "Stations", win_rate AS "Win rate (%)",
        among_best AS "Stations where best or tied", median_rrmse AS "Median rRMSE (%)",
        worst_rrmse AS "Worst rRMSE (%)"
    FROM overall_rankings
    ORDER BY channel <> 'ghi', channel <> 'gti', channel, input_group = 'any', input_group, "rank",
        median_rrmse, method
"""
