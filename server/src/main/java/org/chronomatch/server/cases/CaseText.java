package org.chronomatch.server.cases;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.store.StoredCase;
import org.jspecify.annotations.Nullable;

/** A stored case as JSON: as it is shown, and as it is searched. */
public final class CaseText {
    private final StoredCase stored;
    private final Map<String, @Nullable Object> alert;
    private final List<Map<String, @Nullable Object>> history;

    public CaseText(StoredCase stored) {
        this.stored = stored;
        alert = JsonTree.object(stored.start());
        alert.putAll(stored.atPeak() == null ? Map.of() : JsonTree.object(stored.atPeak()));
        history = stored.history().stream().map(JsonTree::object).toList();
    }

    private List<String> notes() {
        return history.stream()
                .filter(entry -> entry.containsKey("note"))
                .map(entry -> JsonTree.text(entry.get("note")))
                .toList();
    }

    /** What a filter looks at: the alert at its start and at its peak, and the notes. */
    Map<String, @Nullable Object> searched() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(alert);
        fields.put("notes", notes());
        return fields;
    }

    /** The different values in a tree, at any depth. */
    static Set<String> valuesIn(Map<String, @Nullable Object> tree) {
        Set<String> values = new LinkedHashSet<>();
        addValues(tree, values);
        return values;
    }

    private static void addValues(@Nullable Object tree, Set<String> values) {
        if (tree instanceof Map<?, ?> members) {
            members.values().forEach(member -> addValues(member, values));
        } else if (tree instanceof List<?> items) {
            items.forEach(item -> addValues(item, values));
        } else {
            values.add(tree == null ? "null" : JsonTree.text(tree));
        }
    }

    boolean passes(EventFilter filter) {
        return filter.passesAll() || filter.passes(Json.of(searched()));
    }

    /** The whole case. A brief one has neither evidence nor history. */
    public String toJson(boolean isBrief) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("alert", stored.alert());
        fields.put("status", stored.triage().status());
        fields.put("owner", stored.triage().owner());
        fields.put("verdict", stored.triage().verdict());
        fields.put("note", notes().stream().reduce((earlier, later) -> later).orElse(null));
        fields.put("changes", stored.triage().changes());
        fields.put("open", stored.isOpen());
        alert.forEach(fields::putIfAbsent);
        fields.remove("event");
        fields.putIfAbsent("evidence", JsonTree.asObject(alert.get("edges")).values());
        if (stored.peak() > 0) {
            addPeak(fields);
        }
        fields.put(
                "history",
                Stream.concat(Stream.of(firstEntry()), history.stream()).toList());
        if (isBrief) {
            fields.keySet().removeAll(List.of("evidence", "peak_evidence", "history"));
        }
        return Json.of(fields);
    }

    /** The count that the group had when the evidence of its peak was taken. While a large group grows, that lags behind its peak. */
    long countOfPeakEvidence() {
        return Long.parseLong(JsonTree.text(alert.getOrDefault("peak_evidence_count", alert.get("count"))));
    }

    private void addPeak(Map<String, @Nullable Object> fields) {
        fields.put("peak", stored.peak());
        if (stored.atPeak() == null) {
            fields.putAll(asOfPeak(fields, countOfPeakEvidence()));
        }
    }

    /** What a group shows at its peak, under the names that a case has for that. */
    static Map<String, @Nullable Object> asOfPeak(Map<String, @Nullable Object> group, long count) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("peak_evidence_count", count);
        JsonTree.select(group, "values", "evidence", "evidence_capped")
                .forEach((name, value) -> fields.put("peak_" + name, value));
        return fields;
    }

    private Map<String, @Nullable Object> firstEntry() {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("seq", stored.alert());
        entry.putAll(entryFor(alert));
        return entry;
    }

    /** What the history says of an event. */
    static Map<String, @Nullable Object> entryFor(Map<String, @Nullable Object> event) {
        return JsonTree.select(event, "seq", "event", "time", "version", "count", "values", "reason", "replayed");
    }
}
