package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Adds the columns that a file has by its folders, such as {@code type=wire/}, unless it has them itself. */
final class PartitionRows implements RowReader {
    private static final int MAX_SCHEMAS = 1024;

    private record Wider(Schema schema, List<@Nullable Object> added) {}

    private final RowReader rows;
    private final Map<String, String> partition;
    private final IdentityHashMap<Schema, Wider> widened = new IdentityHashMap<>();

    PartitionRows(RowReader rows, Map<String, String> partition) {
        this.rows = rows;
        this.partition = partition;
    }

    private Wider widen(Schema own) {
        List<String> names = new ArrayList<>();
        List<@Nullable Object> cells = new ArrayList<>();
        partition.forEach((name, value) -> {
            if (own.find(name.toLowerCase(Locale.ROOT)) < 0) {
                Object number = own.isTyped() ? Numerals.plain(value) : null;
                names.add(name);
                cells.add(value.isEmpty() ? null : number != null ? number : value);
            }
        });
        return new Wider(own.withPartition(names), cells);
    }

    @Override
    public @Nullable Row next() throws IOException {
        Row row = rows.next();
        if (row == null) {
            return null;
        }
        if (widened.size() == MAX_SCHEMAS) {
            widened.clear();
        }
        Wider wider = widened.computeIfAbsent(row.schema(), this::widen);
        List<@Nullable Object> cells = new ArrayList<>();
        for (int column = 0; column < row.schema().width(); column++) {
            cells.add(row.cell(column));
        }
        cells.addAll(row.schema().names().size(), wider.added());
        return Row.of(wider.schema(), cells.toArray());
    }

    @Override
    public Optional<Schema> header() {
        return rows.header()
                .map(own -> widened.computeIfAbsent(own, this::widen).schema());
    }

    @Override
    public long line() {
        return rows.line();
    }

    @Override
    public String record() {
        return rows.record();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
