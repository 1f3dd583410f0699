SELECT count(*) FROM e x
WHERE x.source <> x.target AND x.time + 21600 <= (SELECT max(time) FROM e) AND NOT EXISTS (
    FROM e WHERE e.source = x.target AND e.target = x.source AND e.amount = x.amount
        AND e.time > x.time AND e.time < x.time + 21600)
