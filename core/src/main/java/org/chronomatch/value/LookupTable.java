package org.chronomatch.value;

import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A table that a rule reads by key, as rows of text: a key, a value, and perhaps the time from which the row holds. Its rows never
 * change. It notes the keys that were sought in vain, for whoever reports on a run. Safe on any number of threads.
 */
public final class LookupTable extends AbstractList<List<String>> implements RandomAccess {
    /** No more keys without a row are noted. */
    public static final int MAX_MISSING_KEYS = 100_000;

    /** A row that cannot be in a table. */
    public static final class BadRow extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        /** Counted from 0. */
        public final int row;

        public final String problem;

        BadRow(int row, String problem) {
            super("row " + (row + 1) + " of the table: " + problem);
            this.row = row;
            this.problem = problem;
        }
    }

    /**
     * One row.
     *
     * @param value null if its cell is empty
     * @param since seconds if the table has dates, and else units of the stream; null if it has always held
     */
    private record Entry(@Nullable Value value, @Nullable BigDecimal since) {}

    private static final Comparator<Entry> BY_TIME =
            Comparator.comparing(Entry::since, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final List<List<String>> rows;

    /** Each key's rows in order of time, under the shortest form of a key that is a number. */
    private final Map<String, List<Entry>> byKey = new HashMap<>();

    private final Set<String> missingKeys = ConcurrentHashMap.newKeySet();
    private final Map<Use, Optional<List<String>>> refusals = new ConcurrentHashMap<>();
    private boolean hasDates;
    private boolean hasNumbers;
    private long sumOfHashes;

    private LookupTable(List<List<String>> given) {
        rows = given.stream().map(List::copyOf).toList();
        for (int row = 0; row < rows.size(); row++) {
            index(row, rows.get(row));
        }
    }

    /**
     * A table of some rows, or the rows themselves if they are one.
     *
     * @throws BadRow if a key is missing or comes twice for one time, or a time is none
     */
    public static LookupTable copyOf(List<List<String>> rows) {
        return rows instanceof LookupTable table ? table : new LookupTable(rows);
    }

    private void index(int row, List<String> cells) {
        if (cells.size() < 2 || cells.size() > 3 || cells.get(0).isEmpty()) {
            throw new BadRow(row, "a row has a key, a value and perhaps a time; give it a key, or remove it");
        }
        String time = cells.size() == 2 ? "" : cells.get(2);
        Entry entry = new Entry(
                cells.get(1).isEmpty() ? null : ColumnStyle.readAlone(cells.get(1)),
                time.isEmpty() ? null : timeOf(row, time));
        List<Entry> own = byKey.computeIfAbsent(keyOf(cells.get(0)), key -> new ArrayList<>(1));
        int place = Collections.binarySearch(own, entry, BY_TIME);
        if (place >= 0) {
            throw new BadRow(
                    row,
                    "the key " + Texts.quote(cells.get(0)) + " is listed twice"
                            + (time.isEmpty()
                                    ? "; keep one row, or add a third column with the time from which each holds"
                                    : " for the time " + time + "; keep one row"));
        }
        own.add(-place - 1, entry);
        sumOfHashes += (Texts.hash(String.join("\n", cells), 1) * 0x9E3779B97F4A7C15L) >>> 1;
    }

    private static String keyOf(String text) {
        NumberValue number = text.indexOf('.') < 0 ? null : Numerals.plain(text);
        return number == null ? text : number.shortest().text();
    }

    private BigDecimal timeOf(int row, String text) {
        NumberValue number = Numerals.plain(text);
        if (number != null && !hasDates) {
            hasNumbers = true;
            return number.decimal();
        } else if (number == null && !hasNumbers && ColumnStyle.readAlone(text) instanceof InstantValue date) {
            hasDates = true;
            return date.seconds();
        }
        throw new BadRow(
                row,
                Texts.quote(text)
                        + " is not a time like the others; write all as dates such as 2026-03-01, or all as numbers in the stream's unit");
    }

    /** Whether some row holds only from a time on. */
    public boolean hasTimes() {
        return hasDates || hasNumbers;
    }

    /** Whether those times are dates, and not numbers in the stream's unit. */
    public boolean hasDates() {
        return hasDates;
    }

    /**
     * The value for a key that is no list; null if it has none.
     *
     * @param time in seconds if the table {@linkplain #hasDates has dates}; null for a table without times
     */
    public @Nullable Value get(Value key, @Nullable BigDecimal time) {
        List<Entry> own = byKey.getOrDefault(
                key instanceof NumberValue number ? number.shortest().text() : keyOf(key.text()), List.of());
        int place = time == null ? own.size() - 1 : Collections.binarySearch(own, new Entry(null, time), BY_TIME);
        int latest = place >= 0 || time == null ? place : -place - 2;
        if (latest < 0 && !Values.isNull(key) && missingKeys.size() < MAX_MISSING_KEYS) {
            missingKeys.add(key.text());
        }
        return latest < 0 ? null : own.get(latest).value();
    }

    /** A row whose value cannot be taken for something, if there is one. */
    public Optional<List<String>> rowRefusedBy(Use use) {
        return refusals.computeIfAbsent(
                use,
                unknown -> rows.stream()
                        .filter(row -> !row.get(1).isEmpty() && !use.accepts(ColumnStyle.readAlone(row.get(1))))
                        .findFirst());
    }

    /** The keys that have been sought and had no row, or none for that time. */
    public Set<String> missingKeys() {
        return Collections.unmodifiableSet(missingKeys);
    }

    /** The same for tables that have the same rows in any order. */
    public String digest() {
        return "of " + rows.size() + " rows, " + Long.toHexString(sumOfHashes);
    }

    @Override
    public List<String> get(int index) {
        return rows.get(index);
    }

    @Override
    public int size() {
        return rows.size();
    }
}
