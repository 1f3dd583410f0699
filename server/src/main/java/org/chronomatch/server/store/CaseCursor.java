package org.chronomatch.server.store;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.chronomatch.io.write.Json;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the cases that may answer a query, in order of their alerts, and reads a page at a time. It chooses the index itself,
 * since SQLite cannot know that nearly all cases are new.
 */
public final class CaseCursor {
    private static final int PAGE = 100;

    /** If the other conditions leave fewer cases than this, to read them all is quicker than to search by words. */
    private static final int FEW = 500;

    private final ReadConnection reader;
    private final CaseQuery query;
    private final boolean backwards;
    private final StringBuilder conditions = new StringBuilder();
    private final List<Object> values = new ArrayList<>();
    private final Deque<Long> page = new ArrayDeque<>();

    /** Empty if the index of words is not used. */
    private String words = "";

    // The alerts that are left lie between these two.
    private long after;
    private long before;

    CaseCursor(ReadConnection reader, CaseQuery query, long after, long before, boolean backwards) {
        this.reader = reader;
        this.query = query;
        this.after = after;
        this.before = before;
        this.backwards = backwards;
        require("status", query.statuses());
        require("pattern", query.patterns());
        require("severity", query.severities());
        require(query.owners().contains("") ? "coalesce(owner, '')" : "owner", query.owners());
        conditions.append(
                query.isOpen() == null ? "" : query.isOpen() ? " AND ended IS NULL" : " AND ended IS NOT NULL");
        if (query.earliest() > Long.MIN_VALUE || query.latest() < Long.MAX_VALUE) {
            narrowByTime();
        }
        String search = CaseWords.queryFor(query.words(), query.vertices());
        words = search.isEmpty() || (!conditions.isEmpty() && select(FEW).size() < FEW) ? "" : search;
    }

    private void require(String column, List<String> allowed) {
        if (!allowed.isEmpty()) {
            conditions
                    .append(" AND ")
                    .append(column)
                    .append(allowed.size() == 1 ? " = ?" : " IN (SELECT value FROM json_each(?))");
            values.add(allowed.size() == 1 ? allowed.get(0) : Json.of(allowed));
        }
    }

    /** Alerts come nearly in order of time, so those of a span of time have a narrow range of numbers. */
    private void narrowByTime() {
        conditions.append(" AND time BETWEEN ? AND ?");
        Collections.addAll(values, query.earliest(), query.latest());
        List<Long> range = reader.read(sql -> sql.query(
                        "SELECT min(alert), max(alert) FROM cases INDEXED BY cases_by_time WHERE time BETWEEN ? AND ?",
                        row -> List.of(row.getLong(1), row.getLong(2)),
                        query.earliest(),
                        query.latest()))
                .get(0);
        after = Math.max(after, range.get(0) - 1);
        before = Math.min(before, range.get(1) + 1);
    }

    /** An index that gives its rows in order of their alerts, and is likely to give the fewest. */
    private String index() {
        boolean hasStatus = query.statuses().size() == 1;
        if (query.owners().size() == 1 && !query.owners().contains("")) {
            return "INDEXED BY cases_by_owner";
        } else if (hasStatus && !query.statuses().contains(StoredCase.Triage.NEW)) {
            return "INDEXED BY cases_by_status";
        } else if (hasStatus
                && query.severities().size() == 1
                && query.patterns().size() != 1) {
            return "INDEXED BY cases_by_severity";
        } else if (query.patterns().size() == 1) {
            return "INDEXED BY cases_by_pattern";
        }
        return hasStatus ? "INDEXED BY cases_by_status" : "NOT INDEXED";
    }

    private List<Long> select(int limit) {
        String key = words.isEmpty() ? "alert" : "case_words.rowid";
        String source = words.isEmpty()
                ? "cases " + index() + " WHERE"
                : "case_words CROSS JOIN cases ON alert = case_words.rowid WHERE case_words MATCH ? AND";
        List<Object> all = new ArrayList<>(words.isEmpty() ? List.of() : List.of(words));
        Collections.addAll(all, after, before);
        all.addAll(values);
        all.add(limit);
        String statement = "SELECT alert FROM " + source + " " + key + " > ? AND " + key + " < ?" + conditions
                + " ORDER BY " + key + (backwards ? " DESC" : "") + " LIMIT ?";
        return reader.read(sql -> sql.query(statement, row -> row.getLong(1), all.toArray()));
    }

    /** Null after the last. */
    public @Nullable StoredCase next() {
        while (!page.isEmpty() || readPage()) {
            long alert = page.remove();
            Optional<StoredCase> found = reader.read(sql -> CaseTable.get(alert, sql));
            if (found.isPresent()) {
                return found.get();
            }
        }
        return null;
    }

    private boolean readPage() {
        page.addAll(after < before ? select(PAGE) : List.of());
        if (page.size() < PAGE) {
            after = before;
        } else if (backwards) {
            before = page.getLast();
        } else {
            after = page.getLast();
        }
        return !page.isEmpty();
    }
}
