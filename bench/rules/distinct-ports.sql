-- A group opens at the edge that brings a port which is new in its window, and so makes a hundred.
WITH flows AS (
    SELECT source, time, rowid AS id, time * 16777216 + rowid AS place, amount % 10 AS port
    FROM e WHERE source <> target AND source IN (SELECT source FROM e GROUP BY source HAVING count(*) >= 100)),
counts AS (
    SELECT time, lag(time) OVER (PARTITION BY source, port ORDER BY place) AS before,
        count(DISTINCT port) OVER (
            PARTITION BY source ORDER BY place
            RANGE BETWEEN 7199 * 16777216::BIGINT + id PRECEDING AND CURRENT ROW) AS ports
    FROM flows)
SELECT count(*) FROM counts WHERE ports = 100 AND (before IS NULL OR time - before >= 7200)
