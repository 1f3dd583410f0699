package org.chronomatch.server.service;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Parameters;
import org.chronomatch.server.cases.Audit;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.store.Store;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The parameters that the service was started with, and over them those that have been put since. Immutable. */
public final class LiveParameters {
    /** In a stored parameter: the digest of what the last start gave it, or nothing. */
    private static final String STARTED = "started";

    /** A parameter's value, with the fields {@code at} and {@code by} if it has been put. */
    public record Setting(ParameterValue value, Map<String, @Nullable Object> stamp) {}

    private final Map<String, ParameterValue> atStart;
    private final Map<String, Setting> settings;
    private final Parameters parameters;

    private LiveParameters(Map<String, ParameterValue> atStart, Map<String, Setting> settings) {
        this.atStart = atStart;
        Parameters all = Parameters.none();
        for (Map.Entry<String, Setting> setting : settings.entrySet()) {
            all = setting.getValue().value().addTo(all, setting.getKey());
        }
        parameters = all;
        // These share their lists and tables with the rules.
        this.settings = new TreeMap<>(settings);
        ParameterValue.allIn(all)
                .forEach((name, value) -> this.settings.put(
                        name,
                        new Setting(
                                value,
                                Objects.requireNonNull(settings.get(name)).stamp())));
    }

    /** Call at a start, within a transaction. What has been put gives way to an option that has changed since. */
    static LiveParameters load(Parameters given, Store store, Consumer<String> log) {
        Map<String, ParameterValue> atStart = ParameterValue.allIn(given);
        Map<String, Setting> settings = new TreeMap<>();
        atStart.forEach((name, value) -> settings.put(name, new Setting(value, Map.of())));
        store.definitions().parameters().forEach((name, text) -> {
            Map<String, @Nullable Object> stored = JsonTree.object(text);
            if (atStart.containsKey(name) && !atStart.get(name).digest().equals(stored.get(STARTED))) {
                store.definitions().removeParameter(name);
                new Audit(store.audit()).add(Audit.SERVICE, "parameter", "reset", Map.of("name", name));
                log.accept("warning: the option for $" + name + " has changed, so it replaces the value that "
                        + Texts.quote(JsonTree.text(stored.get("by"))) + " had put");
            } else {
                settings.put(name, new Setting(ParameterValue.ofStored(stored), JsonTree.select(stored, "at", "by")));
                log.accept("$" + name + " has the value that was put at " + stored.get("at"));
            }
        });
        return new LiveParameters(atStart, settings);
    }

    Parameters parameters() {
        return parameters;
    }

    /** By name. */
    public Map<String, Setting> settings() {
        return Collections.unmodifiableMap(settings);
    }

    /** These with one that is put, or for null with one that goes back to its option or its defaults. */
    LiveParameters with(String name, @Nullable ParameterValue value, String by) {
        Map<String, Setting> next = new TreeMap<>(settings);
        next.remove(name);
        if (value != null) {
            next.put(name, new Setting(value, Audit.stamp(by)));
        } else if (atStart.containsKey(name)) {
            next.put(name, new Setting(atStart.get(name), Map.of()));
        }
        return new LiveParameters(atStart, next);
    }

    /** Writes one that has changed, within the open transaction. */
    void save(String name, String by, Store store) {
        Setting setting = settings.get(name);
        Map<String, @Nullable Object> details = new HashMap<>(Map.of("name", name));
        if (setting == null || setting.stamp().isEmpty()) {
            store.definitions().removeParameter(name);
            new Audit(store.audit()).add(by, "parameter", "reset", details);
            return;
        }
        Map<String, @Nullable Object> stored = setting.value().toStored();
        stored.putAll(setting.stamp());
        stored.put(STARTED, atStart.containsKey(name) ? atStart.get(name).digest() : "");
        store.definitions().putParameter(name, Json.of(stored));
        details.put("value", setting.value().brief());
        new Audit(store.audit()).add(by, "parameter", "put", details);
    }
}
