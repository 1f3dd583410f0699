-- No pair is ever formed. A payment in counts from the first payment out after it, and one out until the last payment in
-- before it expires. A group opens once in each run of steps at which the condition holds, if matches enter in that run.
WITH mules AS (SELECT target AS mule FROM e GROUP BY target HAVING sum(amount) >= 5000),
ins AS MATERIALIZED (SELECT target AS mule, time, amount FROM e WHERE target IN (FROM mules)),
outs AS MATERIALIZED (SELECT source AS mule, time, amount, rowid AS id FROM e WHERE source IN (FROM mules)),
received AS MATERIALIZED (
    SELECT i.mule, i.amount, o.time, o.id, i.time + 86400 AS until
    FROM ins i ASOF JOIN (SELECT mule, time, min(id) AS id FROM outs GROUP BY ALL) o ON i.mule = o.mule AND i.time < o.time
    WHERE o.time - i.time < 86400),
sent AS MATERIALIZED (
    SELECT o.mule, o.amount, o.time, o.id, i.time + 86400 AS until
    FROM outs o ASOF JOIN ins i ON o.mule = i.mule AND o.time > i.time
    WHERE o.time - i.time < 86400),
steps AS (
    SELECT mule, time, id, sum(took) AS took, sum(gave) AS gave
    FROM (SELECT mule, time, id, amount AS took, 0 AS gave FROM received
        UNION ALL SELECT mule, until, -1, -amount, 0 FROM received
        UNION ALL SELECT mule, time, id, 0, amount FROM sent
        UNION ALL SELECT mule, until, -1, 0, -amount FROM sent)
    GROUP BY ALL),
tests AS (
    SELECT mule, time, id, sum(took) OVER w >= 5000
        AND sum(gave) OVER w BETWEEN 0.9 * sum(took) OVER w AND 1.1 * sum(took) OVER w AS holds
    FROM steps WINDOW w AS (PARTITION BY mule ORDER BY time, id ROWS UNBOUNDED PRECEDING)),
runs AS (
    SELECT mule, id, holds, count_if(NOT holds) OVER (PARTITION BY mule ORDER BY time, id ROWS UNBOUNDED PRECEDING) AS run
    FROM tests)
SELECT count(*) FROM (SELECT DISTINCT mule, run FROM runs WHERE holds AND id >= 0)
