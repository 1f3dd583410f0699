package org.chronomatch.server.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.store.EdgeFormat;
import org.jspecify.annotations.Nullable;

/** What the service keeps. But for reading its journals, it is for one thread. A commit has reached the disk. */
public final class Store implements Closeable {
    private static final int KEPT_REPLIES = 100_000;

    /** An edge, and its place among all that the service has taken. */
    public record Arrival(Edge edge, long position) {
        /** The order in which edges are matched. */
        public static final Comparator<Arrival> ORDER = Comparator.<Arrival>comparingLong(
                        arrival -> arrival.edge().time())
                .thenComparingLong(Arrival::position);
    }

    /** A rule, the clock and the position when it was added, and why it is suspended if it is. */
    public record Rule(
            String name,
            String text,
            long sinceTime,
            long sincePosition,
            @Nullable String suspension) {}

    /** The answer to a batch that had a key, and a digest of that batch. */
    public record Reply(String digest, String text) {}

    private final StoreFile file;
    private final Sql sql;
    private final Sql reader;
    private final List<Journal> journals;

    public Store(Path folder) throws IOException {
        file = new StoreFile(folder);
        sql = new Sql(file.path());
        try {
            file.checkVersion(sql.number("PRAGMA user_version"));
            String verdict =
                    sql.query("PRAGMA quick_check(1)", row -> row.getString(1)).get(0);
            if (!verdict.equals("ok")) {
                throw StoreException.damaged(verdict.replace('\n', ' '));
            }
            Stream.of("journal_mode = WAL", "synchronous = FULL", "journal_size_limit = 67108864")
                    .forEach(pragma -> sql.run("PRAGMA " + pragma));
            reader = new Sql(file.path());
            journals = Stream.of("events", "late", "dead")
                    .map(name -> new Journal(name, sql, reader))
                    .toList();
            journals.forEach(Journal::reload);
        } catch (RuntimeException e) {
            sql.close();
            file.close();
            throw e;
        }
    }

    public Journal events() {
        return journals.get(0);
    }

    /** The edges that came too late, or too far ahead, to be matched. */
    public Journal late() {
        return journals.get(1);
    }

    /** The records from Kafka that were no edges. */
    public Journal dead() {
        return journals.get(2);
    }

    public void begin() {
        sql.run("BEGIN IMMEDIATE");
    }

    public void commit() {
        sql.run("COMMIT");
        journals.forEach(Journal::publish);
    }

    /** Forgets all since the last commit. */
    public void rollBack() {
        sql.recover();
        journals.forEach(Journal::reload);
    }

    /** The single numbers of the state, such as the clock and Kafka's offsets, by name. */
    public Map<String, Long> facts() {
        Map<String, Long> facts = new HashMap<>();
        sql.scan("SELECT name, value FROM facts", row -> facts.put(row.getString(1), row.getLong(2)) == null);
        return facts;
    }

    public void setFact(String name, long value) {
        sql.run("INSERT OR REPLACE INTO facts VALUES (?, ?)", name, value);
    }

    /** Keeps some edges as one record, which goes when its newest edge does. */
    public void addEdges(List<Arrival> arrivals) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        long lastTime = Long.MIN_VALUE;
        for (Arrival arrival : arrivals) {
            out.writeLong(arrival.position());
            EdgeFormat.write(arrival.edge(), out);
            lastTime = Math.max(lastTime, arrival.edge().time());
        }
        byte[] data = bytes.toByteArray();
        sql.run("INSERT INTO edges (last_time, checksum, data) VALUES (?, ?, ?)", lastTime, Sql.checksum(data), data);
    }

    public void dropEdgesThrough(long time) {
        sql.run("DELETE FROM edges WHERE last_time <= ?", time);
    }

    /** All edges that are kept, in the order in which they are matched. */
    public List<Arrival> edges() {
        List<Arrival> arrivals = new ArrayList<>();
        sql.scan("SELECT * FROM edges", row -> {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(Sql.checkedData(row)));
            try {
                while (in.available() > 0) {
                    long position = in.readLong();
                    arrivals.add(new Arrival(EdgeFormat.read(in), position));
                }
            } catch (IOException e) {
                throw StoreException.damaged("an edge cannot be read");
            }
            return true;
        });
        arrivals.sort(Arrival.ORDER);
        return arrivals;
    }

    public List<Rule> rules() {
        return sql.query(
                "SELECT name, text, since_time, since_position, suspension FROM rules",
                row -> new Rule(row.getString(1), row.getString(2), row.getLong(3), row.getLong(4), row.getString(5)));
    }

    public void putRule(Rule rule) {
        sql.run(
                "INSERT OR REPLACE INTO rules VALUES (?, ?, ?, ?, ?)",
                rule.name(),
                rule.text(),
                rule.sinceTime(),
                rule.sincePosition(),
                rule.suspension());
    }

    public void removeRule(String name) {
        sql.run("DELETE FROM rules WHERE name = ?", name);
    }

    public Optional<Reply> reply(String key) {
        return sql
                .query(
                        "SELECT digest, reply FROM replies WHERE key = ?",
                        row -> new Reply(row.getString(1), row.getString(2)),
                        key)
                .stream()
                .findFirst();
    }

    public void putReply(String key, Reply reply) {
        sql.run("INSERT INTO replies (key, digest, reply) VALUES (?, ?, ?)", key, reply.digest(), reply.text());
        sql.run("DELETE FROM replies WHERE id <= last_insert_rowid() - ?", KEPT_REPLIES);
    }

    @Override
    public void close() throws IOException {
        try (file;
                sql) {
            synchronized (reader) {
                reader.close();
            }
        }
    }
}
