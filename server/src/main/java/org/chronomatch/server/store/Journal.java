package org.chronomatch.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Records numbered from 1 without gaps, of which the oldest are dropped. The store's one writer appends; any thread may
 * read and wait, and sees only what is committed.
 */
public final class Journal {
    private static final int MAX_PAGE_BYTES = 4 << 20;

    /** A record. */
    public record Entry(long seq, String text) {}

    private final String table;
    private final Sql writer;
    private final ReadConnection reader;
    private long appended;
    private long committed;

    Journal(String table, Sql writer, ReadConnection reader) {
        this.table = table;
        this.writer = writer;
        this.reader = reader;
    }

    public String name() {
        return table;
    }

    /** Appends a JSON object, with its number as its first field. */
    public void append(String json) {
        byte[] data = ("{\"seq\":" + ++appended + "," + json.substring(1)).getBytes(UTF_8);
        writer.run("INSERT INTO " + table + " VALUES (?, ?, ?)", appended, Sql.checksum(data), data);
    }

    /** The number of the last record, committed or not. For the writer. */
    public long appended() {
        return appended;
    }

    /** Drops records up to a number. The last always stays, as it holds the count. */
    public void dropThrough(long seq) {
        if (seq > 0) {
            writer.run("DELETE FROM " + table + " WHERE seq <= ?", Math.min(seq, appended - 1));
        }
    }

    void reload() {
        appended = writer.number("SELECT max(seq) FROM " + table);
        publish();
    }

    synchronized void publish() {
        if (committed != appended) {
            committed = appended;
            notifyAll();
        }
    }

    public synchronized long last() {
        return committed;
    }

    /** Waits, for no longer than it is told, until there is a record after a number. */
    public synchronized boolean await(long after, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (committed <= after && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        return committed > after;
    }

    /** The next records that are still kept: up to a limit, and fewer if they are large. */
    public List<Entry> read(long after, long limit) {
        return select("seq > ? ORDER BY seq", after, limit);
    }

    /** As {@link #read}, from the newest that is before a number. */
    public List<Entry> readBackwards(long before, long limit) {
        return select("seq < ? ORDER BY seq DESC", before, limit);
    }

    private List<Entry> select(String clause, long bound, long limit) {
        List<Entry> page = new ArrayList<>();
        int[] bytes = {0};
        return reader.read(sql -> {
            sql.scan(
                    "SELECT * FROM " + table + " WHERE " + clause + " LIMIT ?",
                    row -> {
                        byte[] data = Sql.checkedData(row);
                        page.add(new Entry(row.getLong("seq"), new String(data, UTF_8)));
                        return (bytes[0] += data.length) < MAX_PAGE_BYTES;
                    },
                    bound,
                    limit);
            return page;
        });
    }
}
