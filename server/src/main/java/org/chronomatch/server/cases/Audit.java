package org.chronomatch.server.cases;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.store.Journal;
import org.jspecify.annotations.Nullable;

/** Writes who has changed what to the store's audit trail, within the open transaction. */
public record Audit(Journal trail) {
    /** Who makes the changes that come with a start of the service, and those that its events cause. */
    public static final String SERVICE = "service";

    /** The fields {@code at} and {@code by} of a change that is made now. */
    public static Map<String, @Nullable Object> stamp(String by) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("at", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
        fields.put("by", by);
        return fields;
    }

    /**
     * Adds a change.
     *
     * @param kind of the thing that is changed: a rule, a parameter, the clock or a case
     * @param details which are written in order of their names
     */
    public void add(String by, String kind, String action, Map<String, ? extends @Nullable Object> details) {
        Map<String, @Nullable Object> entry = stamp(by);
        entry.put("kind", kind);
        entry.put("action", action);
        entry.putAll(new TreeMap<>(details));
        trail.append(Json.of(entry));
    }
}
