package org.chronomatch.io.edge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.chronomatch.internal.spelling.Spelling;
import org.chronomatch.io.Texts;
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

    /** Warns of each label that a rule asks for and no edge had, if another comes close. */
    void noteNearMisses(Set<String> asked, Consumer<String> notes) {
        for (String label : asked) {
            if (!shared.containsKey(label)) {
                Spelling.nearest(label, new TreeSet<>(shared.keySet()))
                        .ifPresent(near -> notes.accept("no edge has the label " + Texts.quote(label)
                                + "; did you mean " + Texts.quote(near) + "?"));
            }
        }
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
