-- One number orders by time and then by arrival. A group opens at the payment that takes its sum over the threshold.
WITH sums AS (
    SELECT amount, sum(amount) OVER (
        PARTITION BY target ORDER BY time * 16777216 + rowid
        RANGE BETWEEN 86399 * 16777216::BIGINT + rowid PRECEDING AND CURRENT ROW) AS total
    FROM e
    WHERE source <> target AND target IN (SELECT target FROM e GROUP BY target HAVING sum(amount) >= 10000))
SELECT count(*) FROM sums WHERE total >= 10000 AND total - amount < 10000
