package org.chronomatch.io.row;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;

/** Lets the records of a format with no header share a schema where they have the same fields. */
final class Schemas {
    private static final int MAX_KEPT = 1024;

    private final Map<String, String> renames;
    private final Map<List<String>, Schema> byNames = new HashMap<>();

    Schemas(InputOptions options) {
        renames = options.renames();
    }

    /** The schema of some names, of which the first {@code fields} are the record's own, and the others paths. */
    Schema of(List<String> names, int fields) {
        Schema schema = byNames.get(names);
        if (schema == null || schema.names().size() != fields) {
            if (new HashSet<>(names.subList(0, fields)).size() < fields) {
                throw BadRecord.of("the record has a field twice; keep one");
            }
            if (byNames.size() == MAX_KEPT) {
                byNames.clear();
            }
            schema = new Schema(names.subList(0, fields), names.subList(fields, names.size()), renames, true);
            byNames.put(List.copyOf(names), schema);
        }
        return schema;
    }
}
