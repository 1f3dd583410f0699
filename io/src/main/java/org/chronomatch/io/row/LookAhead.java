package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.PlainRecords;
import org.jspecify.annotations.Nullable;

/** Reads the first rows early, so that they can be looked at, and then gives them and their faults in their turn. */
final class LookAhead implements RowReader {
    private static final int MAX_CHARS = 1 << 20;

    /** A row, or a bad record, or with neither the end. */
    private record Held(@Nullable Row row, @Nullable BadRecord fault, long line, String record) {}

    private final RowReader rows;
    private final Deque<Held> ahead = new ArrayDeque<>();
    private @Nullable Held current;

    LookAhead(RowReader rows) {
        this.rows = rows;
    }

    /** Reads up to so many records, and fewer if they are long. */
    void fill(int records) throws IOException {
        long chars = 0;
        for (boolean more = true; more && ahead.size() < records && chars < MAX_CHARS; ) {
            Held held = readOne();
            ahead.add(held);
            chars += held.record().length();
            more = held.fault() != null ? held.fault().isSkippable() : held.row() != null;
        }
    }

    private Held readOne() throws IOException {
        try {
            Row row = rows.next();
            return new Held(row, null, rows.line(), row == null ? "" : rows.record());
        } catch (BadRecord bad) {
            return new Held(null, bad, rows.line(), bad.isSkippable() ? rows.record() : "");
        }
    }

    /** The good rows that have been read and not yet given. */
    List<Row> rowsAhead() {
        List<Row> good = new ArrayList<>();
        for (Held held : ahead) {
            if (held.row() != null) {
                good.add(held.row());
            }
        }
        return good;
    }

    /** Whether the last row was one of those. */
    boolean wasReadAhead() {
        return current != null;
    }

    @Override
    public @Nullable Row next() throws IOException {
        Held held = ahead.poll();
        current = held;
        if (held == null) {
            return rows.next();
        }
        if (held.fault() != null) {
            throw held.fault();
        }
        return held.row();
    }

    @Override
    public Optional<Schema> header() {
        return rows.header();
    }

    @Override
    public @Nullable PlainRecords plainRecords() {
        return ahead.isEmpty() && current == null ? rows.plainRecords() : null;
    }

    @Override
    public long line() {
        return current != null ? current.line() : rows.line();
    }

    @Override
    public String record() {
        return current != null ? current.record() : rows.record();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }

    /** Whether no record follows the one that was given last. On a pipe this waits for the next. */
    boolean isAtEnd() throws IOException {
        if (current == null) {
            current = new Held(null, null, rows.line(), rows.record());
        }
        fill(1);
        return ahead.element().row() == null && ahead.element().fault() == null;
    }
}
