package org.chronomatch.server.store;

import java.util.Optional;

/** Reads the committed cases, on a connection of its own so that a search holds up nothing else. For any thread. */
public final class CaseReader {
    /** How many cases of a rule have a verdict, and how many of those are false. */
    public record Verdicts(long all, long falseOnes) {}

    private final ReadConnection reader;

    CaseReader(ReadConnection reader) {
        this.reader = reader;
    }

    public Optional<StoredCase> get(long alert) {
        return reader.read(sql -> CaseTable.get(alert, sql));
    }

    /** Those between two alerts that may answer a query. */
    public CaseCursor find(CaseQuery query, long after, long before, boolean backwards) {
        return new CaseCursor(reader, query, after, before, backwards);
    }

    public Verdicts verdictsOf(String rule) {
        return reader.read(sql -> sql.query(
                        "SELECT count(*), total(NOT verdict) FROM cases INDEXED BY judged_cases WHERE pattern = ? AND verdict IS NOT NULL",
                        row -> new Verdicts(row.getLong(1), row.getLong(2)),
                        rule))
                .get(0);
    }
}
