package org.chronomatch.server.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.text.Digests;
import org.jspecify.annotations.Nullable;

/**
 * What an alert is about, as a short text that is the same for all its events: its rule, with the keys of its group or the vertices
 * and edges of its match. They go by the names that the rule gives them, in whatever order it has them. Stores hold these.
 */
final class AlertIdentity {
    private static final int BYTES = 15;

    private AlertIdentity() {}

    static String of(Map<String, @Nullable Object> event) {
        String rule = JsonTree.text(event.get("pattern"));
        if (event.containsKey("group")) {
            return ofGroup(rule, JsonTree.asObject(event.get("group")));
        }
        Map<String, Object> edges = new TreeMap<>();
        String time = "";
        for (Map.Entry<String, @Nullable Object> edge :
                new TreeMap<>(JsonTree.asObject(event.get("edges"))).entrySet()) {
            Map<String, @Nullable Object> fields = JsonTree.asObject(edge.getValue());
            edges.put(
                    edge.getKey(),
                    JsonTree.select(fields, "id", "time", "labels").values());
            time = JsonTree.text(fields.get("time"));
        }
        // With a time first, the matches of one batch share a few pages of the index, where each would else change one.
        return time + digestOf(List.of(rule, new TreeMap<>(JsonTree.asObject(event.get("vertices"))), edges));
    }

    /** The keys are in the order in which the rule has them. */
    static String ofGroup(TemporalPattern rule, List<String> keys) {
        Map<String, @Nullable Object> named = new HashMap<>();
        rule.grouping().orElseThrow().keyNames().forEach(name -> named.put(name, keys.get(named.size())));
        return ofGroup(rule.name(), named);
    }

    static String ofGroup(String rule, Map<String, ? extends @Nullable Object> keys) {
        return digestOf(List.of(rule, new TreeMap<>(keys)));
    }

    private static String digestOf(List<Object> parts) {
        return Base64.getEncoder()
                .encodeToString(Arrays.copyOf(Digests.sha256(Json.of(parts).getBytes(UTF_8)), BYTES));
    }
}
