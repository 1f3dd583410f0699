-- Amounts within 3% lie in the same step of a logarithmic scale or in the next, which makes the band a hash join.
WITH large AS MATERIALIZED (
    SELECT source, target, time, amount, floor(ln(amount) / 0.031)::INT AS step FROM e WHERE source <> target AND amount >= 1000),
next AS MATERIALIZED (SELECT source, target, time, amount, step, step + unnest([0, 1]) AS after FROM large),
three AS MATERIALIZED (
    SELECT x.source AS a, y.source AS b, z.source AS c, z.target AS d, x.time AS began, z.time, z.amount, z.step
    FROM large x
    JOIN next y ON y.source = x.target AND y.after = x.step AND y.time > x.time AND y.time < x.time + 86400
        AND y.amount BETWEEN 0.97 * x.amount AND x.amount AND y.target <> x.source
    JOIN next z ON z.source = y.target AND z.after = y.step AND z.time > y.time AND z.time < x.time + 86400
        AND z.amount BETWEEN 0.97 * y.amount AND y.amount AND z.target NOT IN (x.source, y.source))
SELECT (SELECT count(*) FROM three) + (
    SELECT count(*) FROM three p
    JOIN next w ON w.source = p.d AND w.after = p.step AND w.time > p.time AND w.time < p.began + 86400
        AND w.amount BETWEEN 0.97 * p.amount AND p.amount AND w.target NOT IN (p.a, p.b, p.c))
