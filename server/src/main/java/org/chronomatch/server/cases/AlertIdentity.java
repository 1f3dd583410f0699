package org.chronomatch.server.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.text.Digests;
import org.jspecify.annotations.Nullable;

/**
 * What an alert is about, as a short text that is the same for all its events: its rule, with the keys of its group or the vertices
 * and edges of its match. The names that the rule gives them are left out, so that renaming one ends no alert. Stores hold these.
 */
final class AlertIdentity {
    private static final int BYTES = 15;

    private AlertIdentity() {}

    static String of(Map<String, @Nullable Object> event) {
        String rule = JsonTree.text(event.get("pattern"));
        if (event.containsKey("group")) {
            return ofGroup(rule, JsonTree.asObject(event.get("group")).values());
        }
        List<Object> edges = new ArrayList<>();
        String time = "";
        for (Object edge : JsonTree.asObject(event.get("edges")).values()) {
            edges.add(JsonTree.select(JsonTree.asObject(edge), "id", "time", "labels")
                    .values());
            time = JsonTree.text(JsonTree.asObject(edge).get("time"));
        }
        // With a time first, the matches of one batch share a few pages of the index, where each would else change one.
        return time
                + digestOf(
                        List.of(rule, JsonTree.asObject(event.get("vertices")).values(), edges));
    }

    static String ofGroup(String rule, Collection<? extends @Nullable Object> keys) {
        return digestOf(List.of(rule, keys));
    }

    private static String digestOf(List<Object> parts) {
        return Base64.getEncoder()
                .encodeToString(Arrays.copyOf(Digests.sha256(Json.of(parts).getBytes(UTF_8)), BYTES));
    }
}
