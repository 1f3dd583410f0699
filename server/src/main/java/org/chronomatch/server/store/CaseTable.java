package org.chronomatch.server.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes cases. The rows of {@code cases} are narrow, so that a scan of them is quick. The texts of a case are consecutive rows of
 * {@code case_texts}: its start, its peak, and its history. A case has its own copy of them, since it may outlive its events.
 */
public final class CaseTable {
    static final List<String> SCHEMA = List.of(
            "CREATE TABLE cases (alert INTEGER PRIMARY KEY, pattern TEXT NOT NULL, severity TEXT NOT NULL, time INTEGER NOT NULL, expires INTEGER,"
                    + " identity TEXT NOT NULL, peak INTEGER NOT NULL, ended INTEGER, status TEXT NOT NULL DEFAULT 'new', owner TEXT, verdict INTEGER, changes INTEGER NOT NULL DEFAULT 0)",
            "CREATE INDEX cases_by_identity ON cases (identity)",
            "CREATE INDEX cases_by_pattern ON cases (pattern)",
            "CREATE INDEX cases_by_status ON cases (status)",
            "CREATE INDEX cases_by_severity ON cases (severity)",
            "CREATE INDEX cases_by_time ON cases (time)",
            "CREATE INDEX cases_by_owner ON cases (owner) WHERE owner IS NOT NULL",
            "CREATE INDEX open_cases ON cases (pattern) WHERE ended IS NULL",
            "CREATE INDEX untouched_cases ON cases (ended) WHERE ended IS NOT NULL AND changes = 0",
            "CREATE INDEX judged_cases ON cases (pattern, verdict) WHERE verdict IS NOT NULL",
            "CREATE TABLE case_texts (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL)",
            CaseWords.CREATE_INDEX,
            CaseWords.CREATE_VOCABULARY);

    /** The id of a text is that of its alert, followed by so many bits. */
    private static final int PART_BITS = 24;

    private static final long START = 0;
    private static final long PEAK = 1;
    private static final long LAST_PART = (1L << PART_BITS) - 1;
    private static final String PUT_TEXT = "INSERT OR REPLACE INTO case_texts VALUES (?, ?, ?)";
    private static final String SELECT_HEAD =
            "SELECT alert, pattern, severity, time, expires, identity, peak, ended IS NULL FROM cases ";

    /**
     * What is known of a case without its texts. Times are in ticks.
     *
     * @param severity empty if there is none
     * @param expires null for a group, and for a match that never does
     * @param identity the same for the alerts of one rule about one group or one match
     */
    public record Head(
            long alert,
            String pattern,
            String severity,
            long time,
            @Nullable Long expires,
            String identity,
            long peak,
            boolean isOpen) {}

    private final Sql sql;

    CaseTable(Sql sql) {
        this.sql = sql;
    }

    public void add(Head head, String start) {
        sql.run(
                "INSERT INTO cases (alert, pattern, severity, time, expires, identity, peak, ended) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                head.alert(),
                head.pattern(),
                head.severity(),
                head.time(),
                head.expires(),
                head.identity(),
                head.peak(),
                head.isOpen() ? null : head.alert());
        sql.runWithText(PUT_TEXT, start, idOf(head.alert(), START));
    }

    private static long idOf(long alert, long part) {
        return alert << PART_BITS | part;
    }

    /** Sets the values by which a search finds a case. */
    public void index(long alert, Collection<String> values) {
        sql.run("INSERT OR REPLACE INTO case_words (rowid, words) VALUES (?, ?)", alert, CaseWords.documentOf(values));
    }

    /** The newest case with an identity. */
    public Optional<Head> latest(String identity) {
        return sql
                .query(SELECT_HEAD + "WHERE identity = ? ORDER BY alert DESC LIMIT 1", CaseTable::headOf, identity)
                .stream()
                .findFirst();
    }

    /** The oldest open one. There are several only if edges repeat, ids and all. */
    public Optional<Head> oldestOpen(String identity) {
        return sql
                .query(
                        SELECT_HEAD
                                + "INDEXED BY cases_by_identity WHERE identity = ? AND ended IS NULL ORDER BY alert LIMIT 1",
                        CaseTable::headOf,
                        identity)
                .stream()
                .findFirst();
    }

    /** Oldest first. */
    public List<Head> openCasesOf(String rule) {
        return sql.query(
                SELECT_HEAD + "INDEXED BY open_cases WHERE pattern = ? AND ended IS NULL ORDER BY alert",
                CaseTable::headOf,
                rule);
    }

    public List<String> rulesWithOpenCases() {
        return sql.query(
                "SELECT DISTINCT pattern FROM cases INDEXED BY open_cases WHERE ended IS NULL",
                row -> row.getString(1));
    }

    private static Head headOf(ResultSet row) throws SQLException {
        return new Head(
                row.getLong(1),
                row.getString(2),
                row.getString(3),
                row.getLong(4),
                row.getObject(5) == null ? null : row.getLong(5),
                row.getString(6),
                row.getLong(7),
                row.getBoolean(8));
    }

    /** Notes that its alert has ended. Unless someone has touched it, it goes when the event with some seq does. */
    public void end(long alert, long seq) {
        sql.run("UPDATE cases SET ended = ? WHERE alert = ?", seq, alert);
    }

    public void setIdentity(long alert, String identity) {
        sql.run("UPDATE cases SET identity = ? WHERE alert = ?", identity, alert);
    }

    /** Opens again the alerts of a rule's matches that expire after a time. */
    public void reopenMatches(String rule, long clock) {
        sql.run("UPDATE cases SET ended = NULL WHERE pattern = ? AND expires > ? AND ended IS NOT NULL", rule, clock);
    }

    public void reopenAlert(long alert) {
        sql.run("UPDATE cases SET ended = NULL WHERE alert = ?", alert);
    }

    /** The least time keeps a match that was ended early from being opened again. */
    public void setExpiry(long alert, long expires) {
        sql.run("UPDATE cases SET expires = ? WHERE alert = ?", expires, alert);
    }

    public void setPeak(long alert, long count) {
        sql.run("UPDATE cases SET peak = ? WHERE alert = ?", count, alert);
    }

    public void setTextAtPeak(long alert, String json) {
        sql.runWithText(PUT_TEXT, json, idOf(alert, PEAK));
    }

    /** If the history is full, this replaces its last entry. */
    public void addToHistory(long alert, String json) {
        long last = sql.number("SELECT max(id) FROM case_texts WHERE id <= ?", idOf(alert, LAST_PART));
        sql.runWithText(PUT_TEXT, json, Math.min(Math.max(last, idOf(alert, PEAK)) + 1, idOf(alert, LAST_PART)));
    }

    public void setTriage(long alert, StoredCase.Triage triage) {
        sql.run(
                "UPDATE cases SET status = ?, owner = ?, verdict = ?, changes = ? WHERE alert = ?",
                triage.status(),
                triage.owner(),
                triage.verdict(),
                triage.changes(),
                alert);
    }

    /** Makes a closed case new again, and returns whether it was closed. */
    public boolean renew(long alert) {
        return !sql.query(
                        "UPDATE cases SET status = ?, changes = changes + 1 WHERE alert = ? AND status = ? RETURNING alert",
                        row -> true,
                        StoredCase.Triage.NEW,
                        alert,
                        StoredCase.Triage.CLOSED)
                .isEmpty();
    }

    /** Drops the cases that nobody has touched, and whose alerts ended by some seq. */
    public void dropEndedThrough(long seq) {
        for (long alert : sql.query(
                "DELETE FROM cases INDEXED BY untouched_cases WHERE ended <= ? AND changes = 0 RETURNING alert",
                row -> row.getLong(1),
                seq)) {
            sql.run("DELETE FROM case_texts WHERE id BETWEEN ? AND ?", idOf(alert, START), idOf(alert, LAST_PART));
            sql.run("DELETE FROM case_words WHERE rowid = ?", alert);
        }
    }

    public Optional<StoredCase> get(long alert) {
        return get(alert, sql);
    }

    static Optional<StoredCase> get(long alert, Sql sql) {
        return sql.query("SELECT * FROM cases WHERE alert = ?", row -> caseOf(row, sql), alert).stream()
                .findFirst();
    }

    private static StoredCase caseOf(ResultSet row, Sql sql) throws SQLException {
        long alert = row.getLong("alert");
        NavigableMap<Long, String> parts = new TreeMap<>();
        sql.scan(
                "SELECT * FROM case_texts WHERE id BETWEEN ? AND ?",
                text -> parts.put(text.getLong("id") & LAST_PART, Sql.checkedText(text)) == null,
                idOf(alert, START),
                idOf(alert, LAST_PART));
        String start = parts.get(START);
        if (start == null) {
            throw StoreException.damaged("a case lacks its alert");
        }
        return new StoredCase(
                alert,
                row.getObject("ended") == null,
                new StoredCase.Triage(
                        row.getString("status"),
                        row.getString("owner"),
                        row.getObject("verdict") == null ? null : row.getBoolean("verdict"),
                        row.getLong("changes")),
                start,
                row.getLong("peak"),
                parts.get(PEAK),
                List.copyOf(parts.tailMap(PEAK, false).values()));
    }
}
