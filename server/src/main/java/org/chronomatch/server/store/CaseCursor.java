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
 * since SQLite cannot know how uneven the values are.
 */
public final class CaseCursor {
    private static final int PAGE = 100;

    /** If the other conditions leave fewer cases than this, to read them all is quicker than to search by words. */
    private static final int FEW = 500;

    /** Rows are counted no further, and so many are not sorted. */
    private static final int MANY = 20_000;

    private final ReadConnection reader;
    private final CaseQuery query;
    private final boolean backwards;
    private final StringBuilder conditions = new StringBuilder();
    private final List<Object> values = new ArrayList<>();
    private final Deque<Long> page = new ArrayDeque<>();

    private String index = "NOT INDEXED";
    private long rowsOfIndex = Long.MAX_VALUE;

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
        require("pattern", query.patterns());
        require("severity", query.severities());
        require("status", query.statuses());
        require("owner", query.owners().contains("") ? List.of() : query.owners());
        if (query.owners().contains("")) {
            conditions.append(" AND coalesce(owner, '') IN (SELECT value FROM json_each(?))");
            values.add(Json.of(query.owners()));
        }
        if (Boolean.TRUE.equals(query.isOpen())) {
            require("ended IS NULL", List.of(), "open_cases", false);
        } else if (query.isOpen() != null) {
            conditions.append(" AND ended IS NOT NULL");
        }
        if (query.earliest() > Long.MIN_VALUE || query.latest() < Long.MAX_VALUE) {
            narrowByTime();
        }
        String search = reader.read(sql -> CaseWords.queryFor(query.words(), query.vertices(), sql));
        words = search.isEmpty() || (!conditions.isEmpty() && select(FEW).size() < FEW) ? "" : search;
    }

    private void require(String column, List<String> allowed) {
        if (!allowed.isEmpty()) {
            boolean isOne = allowed.size() == 1;
            require(
                    column + (isOne ? " = ?" : " IN (SELECT value FROM json_each(?))"),
                    List.of(isOne ? allowed.get(0) : Json.of(allowed)),
                    "cases_by_" + column,
                    isOne);
        }
    }

    /**
     * Adds a condition, and takes its index if that has fewer rows for it than any so far.
     *
     * @param isSorted whether the index has those rows in order of their alerts
     */
    private void require(String condition, List<Object> own, String ownIndex, boolean isSorted) {
        conditions.append(" AND ").append(condition);
        values.addAll(own);
        long rows = reader.read(sql -> sql.number(
                "SELECT count(*) FROM (SELECT 1 FROM cases INDEXED BY " + ownIndex + " WHERE " + condition + " LIMIT "
                        + MANY + ")",
                own.toArray()));
        if (rows < rowsOfIndex && (isSorted || rows < MANY)) {
            rowsOfIndex = rows;
            index = "INDEXED BY " + ownIndex;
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

    private List<Long> select(int limit) {
        String key = words.isEmpty() ? "alert" : "case_words.rowid";
        String source = words.isEmpty()
                ? "cases " + index + " WHERE"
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
