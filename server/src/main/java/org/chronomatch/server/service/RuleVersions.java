package org.chronomatch.server.service;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Rule;
import org.chronomatch.server.cases.Audit;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.store.Definitions;
import org.chronomatch.server.store.Store;
import org.jspecify.annotations.Nullable;

/** Numbers the versions of rules from 1. A rule that is removed and put again counts on. It is for the store's writer. */
final class RuleVersions {
    private final Definitions stored;
    private final Audit audit;
    private final Map<String, Long> latest;

    RuleVersions(Store store) {
        stored = store.definitions();
        audit = new Audit(store.audit());
        latest = stored.latestVersions();
    }

    /** 0 if there has never been such a rule. */
    long of(String rule) {
        return latest.getOrDefault(rule, 0L);
    }

    Map<String, Long> all() {
        return Map.copyOf(latest);
    }

    /** Whether a rule's text, parameters or options differ from those of its latest version. */
    boolean differs(Rule rule) {
        return stored.version(rule.name(), of(rule.name()))
                .map(JsonTree::object)
                .filter(old -> JsonTree.text(old.get("text"))
                        .strip()
                        .equals(rule.text().strip()))
                .filter(old ->
                        Json.of(JsonTree.select(old, "parameters", "options")).equals(Json.of(settingsOf(rule))))
                .isEmpty();
    }

    private static Map<String, @Nullable Object> settingsOf(Rule rule) {
        Map<String, @Nullable Object> parameters = new TreeMap<>();
        ParameterValue.allIn(rule.parameters()).forEach((name, value) -> parameters.put(name, value.brief()));
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("parameters", parameters);
        fields.put(
                "options",
                new TreeMap<>(Map.of(
                        "ties",
                        rule.ties().name().toLowerCase(Locale.ROOT),
                        "unique",
                        rule.isUnique(),
                        "undirected",
                        rule.isUndirected(),
                        "zone",
                        rule.pattern().zone().getId())));
        return fields;
    }

    /** Adds the next version. */
    void add(Rule rule, String by, boolean isReplayed) {
        long version = latest.merge(rule.name(), 1L, Long::sum);
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("version", version);
        fields.put("text", rule.text());
        fields.putAll(settingsOf(rule));
        fields.putAll(Audit.stamp(by));
        stored.addVersion(rule.name(), version, Json.of(fields));
        audit.add(by, "rule", "put", Map.of("name", rule.name(), "version", version, "replay", isReplayed));
    }
}
