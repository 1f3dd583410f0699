package org.chronomatch.server.store;

import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.runtime.order.ChunkOrder;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.pipeline.EdgeLog;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.SequencedEdge;

/** The log of edges in the store. Accepted edges are kept some thousand to a record, which goes when its newest edge does. */
public final class StoredEdges implements EdgeLog {
    private static final int EDGES_PER_RECORD = 4096;
    private static final int EDGES_WORTH_A_THREAD = 256;

    /** The most late edges that a rewind can recover. */
    private static final int MAX_ASIDE = 1_000_000;

    private static final String DROPPED_THROUGH = "dropped through";

    private final Sql sql;
    private final AtomicInteger holds = new AtomicInteger();
    private final List<CompletableFuture<List<Encoded>>> unwritten = new ArrayList<>();
    private List<SequencedEdge> unencoded = new ArrayList<>();

    /** One record. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Encoded(LongSummaryStatistics times, byte[] data) {}

    StoredEdges(Sql sql) {
        this.sql = sql;
    }

    @Override
    public void append(SequencedEdge edge) {
        unencoded.add(edge);
    }

    /** Lets another thread encode the edges that have been appended, if they are many and one is free. */
    public void startEncoding() {
        List<SequencedEdge> edges = unencoded;
        unencoded = new ArrayList<>();
        int threads =
                edges.size() < EDGES_WORTH_A_THREAD ? 1 : Runtime.getRuntime().availableProcessors();
        unwritten.add(Workers.start(threads, () -> recordsOf(edges)));
    }

    private static List<Encoded> recordsOf(List<SequencedEdge> edges) {
        List<Encoded> records = new ArrayList<>();
        for (int from = 0; from < edges.size(); from += EDGES_PER_RECORD) {
            List<SequencedEdge> part = edges.subList(from, Math.min(edges.size(), from + EDGES_PER_RECORD));
            records.add(new Encoded(part.stream().mapToLong(SequencedEdge::time).summaryStatistics(), encode(part)));
        }
        return records;
    }

    void flush() {
        startEncoding();
        for (CompletableFuture<List<Encoded>> records : unwritten) {
            for (Encoded record : Workers.await(records)) {
                sql.run(
                        "INSERT INTO edges (first_time, last_time, checksum, data) VALUES (?, ?, ?, ?)",
                        record.times().getMin(),
                        record.times().getMax(),
                        Sql.checksum(record.data()),
                        record.data());
            }
        }
        unwritten.clear();
    }

    void forgetUnwritten() {
        unwritten.clear();
        unencoded.clear();
    }

    private static byte[] encode(List<SequencedEdge> edges) {
        ByteSink bytes = new ByteSink();
        edges.forEach(edge -> edge.write(bytes));
        return bytes.toByteArray();
    }

    static List<SequencedEdge> decode(ResultSet row) throws SQLException {
        List<SequencedEdge> edges = new ArrayList<>();
        ByteSource in = new ByteSource(Sql.checkedData(row));
        try {
            while (!in.isAtEnd()) {
                edges.add(SequencedEdge.read(in));
            }
        } catch (UncheckedIOException e) {
            throw StoreException.damaged("an edge cannot be read");
        }
        return edges;
    }

    private static List<SequencedEdge> select(Sql sql, String query, Object... values) {
        return sql.query(query, StoredEdges::decode, values).stream()
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Iterator<SequencedEdge> from(long time) {
        flush();
        return read(time, sql);
    }

    /** Reads the records one at a time, as their edges are needed. */
    static Iterator<SequencedEdge> read(long time, Sql sql) {
        return new ChunkOrder(sql.query(
                "SELECT id, first_time FROM edges WHERE last_time >= ?",
                row -> {
                    long id = row.getLong(1);
                    return new ChunkOrder.Chunk(
                            row.getLong(2), () -> select(sql, "SELECT * FROM edges WHERE id = ?", id));
                },
                time));
    }

    @Override
    public void dropThrough(long time) {
        if (holds.get() == 0) {
            sql
                    .query("DELETE FROM edges WHERE last_time <= ? RETURNING last_time", row -> row.getLong(1), time)
                    .stream()
                    .max(Comparator.naturalOrder())
                    .ifPresent(newest -> noteDropped(newest, sql));
        }
    }

    static void noteDropped(long time, Sql sql) {
        sql.run(
                "INSERT INTO facts VALUES (?, ?) ON CONFLICT DO UPDATE SET value = max(value, excluded.value)",
                DROPPED_THROUGH,
                time);
    }

    /** The time of the newest edge that has been dropped; {@link Long#MIN_VALUE} if none has. */
    public long droppedThrough() {
        return sql.number(
                "SELECT coalesce((SELECT value FROM facts WHERE name = ?), ?)", DROPPED_THROUGH, Long.MIN_VALUE);
    }

    /** Keeps all edges from being dropped until it is released as often. Any thread may call both. */
    void hold() {
        holds.incrementAndGet();
    }

    void release() {
        holds.decrementAndGet();
    }

    @Override
    public List<SequencedEdge> removeAfter(long time) {
        flush();
        List<SequencedEdge> edges = select(sql, "SELECT * FROM edges WHERE last_time > ?", time);
        sql.run("DELETE FROM edges WHERE last_time > ?", time);
        edges.stream().filter(edge -> edge.time() <= time).forEach(this::append);
        return edges.stream().filter(edge -> edge.time() > time).toList();
    }

    @Override
    public OptionalLong newestTime() {
        flush();
        return sql.query("SELECT last_time FROM edges ORDER BY last_time DESC LIMIT 1", row -> row.getLong(1)).stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }

    @Override
    public void keepAside(SequencedEdge edge, long clock) {
        byte[] data = encode(List.of(edge));
        sql.run(
                "INSERT INTO aside (clock, time, checksum, data) VALUES (?, ?, ?, ?)",
                clock,
                edge.time(),
                Sql.checksum(data),
                data);
    }

    @Override
    public List<SequencedEdge> takeLastAside(int count) {
        return take("id IN (SELECT id FROM aside ORDER BY id DESC LIMIT ?)", count);
    }

    @Override
    public List<SequencedEdge> takeLate(long clockAfter, long oldest) {
        return take("clock > ? AND time >= ? AND time < clock", clockAfter, oldest);
    }

    private List<SequencedEdge> take(String condition, Object... values) {
        return select(sql, "DELETE FROM aside WHERE " + condition + " RETURNING checksum, data", values);
    }

    @Override
    public void dropAsideThrough(long clock) {
        long last = sql.number("SELECT max(id) FROM aside");
        if (last > TimePolicy.MAX_CONFIRMATIONS) {
            sql.run(
                    "DELETE FROM aside INDEXED BY aside_by_clock WHERE clock <= ? AND id <= ?",
                    clock,
                    last - TimePolicy.MAX_CONFIRMATIONS);
            sql.run("DELETE FROM aside WHERE id <= ?", last - MAX_ASIDE);
        }
    }
}
