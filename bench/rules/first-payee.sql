SELECT count(*) FROM e x
WHERE x.source <> x.target AND NOT EXISTS (
    FROM e WHERE e.source = x.source AND e.target = x.target AND e.time < x.time AND e.time > x.time - 604800)
