SELECT count(*) FROM e
WHERE source <> target AND target IN (FROM read_csv($watched, header = false, auto_detect = false, columns = {id: 'VARCHAR'}))
