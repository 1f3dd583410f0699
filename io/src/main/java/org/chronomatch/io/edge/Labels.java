package org.chronomatch.io.edge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Row;

/** Shares one list among all that have the same labels, which lets the engine test each list once. */
final class Labels {
    private static final int MAX_SHARED = 1 << 12;

    private final Map<String, List<String>> shared = new HashMap<>();

    List<String> of(String label) {
        if (shared.size() == MAX_SHARED) {
            shared.clear();
        }
        return shared.computeIfAbsent(label, List::of);
    }

    /** The labels so far, or the last some thousand of them. */
    Set<String> seen() {
        return new TreeSet<>(shared.keySet());
    }

    /** The labels in a cell: those of a list, several split by ; or | if the column is named in the plural, or one. */
    List<String> of(Row row, int column) {
        if (row.cell(column) instanceof List<?> items) {
            return items.stream().map(Object::toString).toList();
        }
        String text = row.text(column);
        if (text == null || text.isEmpty()) {
            return List.of();
        }
        boolean several = (text.indexOf(';') >= 0 || text.indexOf('|') >= 0)
                && ColumnRole.normalize(row.schema().names().get(column)).endsWith("labels");
        return several ? List.of(text.split("\\s*[;|]\\s*", 0)) : of(text);
    }
}
