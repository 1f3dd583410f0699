package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.Texts;
import org.chronomatch.io.edge.Needs;
import org.chronomatch.io.run.RuleSet;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.server.store.Store;
import org.jspecify.annotations.Nullable;

/** The rules and their matchers. Every change is written to the store, within the caller's transaction. */
final class Rules {
    private final Store store;
    private final ServiceSettings settings;
    private final Metrics metrics;
    private final Map<String, Store.Rule> stored = new TreeMap<>();
    private final Map<String, TemporalPattern> patterns = new HashMap<>();
    private final Map<String, ActiveRule> active = new TreeMap<>();
    private RuleSet running = new RuleSet(List.of(), true);
    private Needs needs = new Needs(List.of());

    /** Null until the first time has been read, since matchers need its unit. */
    private @Nullable TimeText times;

    Rules(Store store, ServiceSettings settings, Metrics metrics) {
        this.store = store;
        this.settings = settings;
        this.metrics = metrics;
        for (Store.Rule rule : store.rules()) {
            stored.put(rule.name(), rule);
            patterns.put(rule.name(), Patterns.parse(rule.name(), rule.text()));
        }
        changed();
    }

    /** Starts the matchers, each with those of the released edges that came after its rule did. */
    void start(TimeText times, List<Store.Arrival> released, long clock) {
        this.times = times;
        for (Store.Rule rule : stored.values()) {
            if (rule.suspension() == null) {
                activate(rule.name(), times)
                        .matcher()
                        .restore(
                                released.stream()
                                        .filter(arrival -> arrival.position() > rule.sincePosition()
                                                || arrival.edge().time() > rule.sinceTime())
                                        .map(Store.Arrival::edge)
                                        .toList(),
                                clock);
            }
        }
        changed();
    }

    private ActiveRule activate(String name, TimeText times) {
        JsonEvents json = new JsonEvents(times);
        ActiveRule rule = new ActiveRule(requireNonNull(patterns.get(name)), times.scale(), settings, event -> {
            store.events().append(json.toJson(event));
            metrics.later(() -> metrics.countEvent(name, event.type()));
        });
        active.put(name, rule);
        return rule;
    }

    /** Whether a rule is there with this very text. */
    boolean has(String name, String text) {
        return stored.containsKey(name) && stored.get(name).text().equals(text);
    }

    @Nullable
    String text(String name) {
        return stored.containsKey(name) ? stored.get(name).text() : null;
    }

    boolean isSuspended(String name) {
        return stored.containsKey(name) && stored.get(name).suspension() != null;
    }

    Set<String> names() {
        return Set.copyOf(stored.keySet());
    }

    void put(Store.Rule rule) {
        store.putRule(rule);
        stored.put(rule.name(), rule);
        patterns.put(rule.name(), Patterns.parse(rule.name(), rule.text()));
        if (times != null) {
            activate(rule.name(), times);
        }
        changed();
    }

    void remove(String name) {
        store.removeRule(name);
        stored.remove(name);
        patterns.remove(name);
        active.remove(name);
        changed();
    }

    private void changed() {
        running = new RuleSet(active.values().stream().map(ActiveRule::matcher).toList(), true);
        needs = new Needs(List.copyOf(patterns.values())).lenient();
    }

    Needs needs() {
        return needs;
    }

    void add(Edge edge) {
        for (ActiveRule rule : active.values()) {
            rule.earn(edge.time());
        }
        running.addAll(List.of(edge));
    }

    /** Lets matches expire up to a time, and suspends the rules that have overrun. Returns a line for the log on each. */
    List<String> advanceTo(long clock) {
        running.expireUntil(clock);
        List<String> warnings = new ArrayList<>();
        for (String name : List.copyOf(active.keySet())) {
            requireNonNull(active.get(name)).overrun().ifPresent(reason -> {
                suspend(requireNonNull(stored.get(name)), reason, clock);
                warnings.add("warning: the rule " + Texts.quote(name) + " is suspended: " + reason);
            });
        }
        return warnings;
    }

    private void suspend(Store.Rule rule, String reason, long clock) {
        Store.Rule suspended = new Store.Rule(rule.name(), rule.text(), rule.sinceTime(), rule.sincePosition(), reason);
        store.putRule(suspended);
        store.events()
                .append("{\"event\":\"suspend\",\"pattern\":" + Json.of(rule.name()) + ",\"time\":"
                        + requireNonNull(times).json(BigInteger.valueOf(clock)) + ",\"since\":"
                        + times.json(BigInteger.valueOf(
                                requireNonNull(active.get(rule.name())).watchedUntil())) + ",\"reason\":"
                        + Json.of(reason)
                        + "}");
        stored.put(rule.name(), suspended);
        active.remove(rule.name());
        changed();
    }

    long longestWindow() {
        return active.values().stream().mapToLong(ActiveRule::window).max().orElse(0);
    }

    List<Status.Rule> status() {
        return stored.values().stream()
                .map(rule -> new Status.Rule(
                        rule.name(),
                        rule.text(),
                        rule.suspension(),
                        active.containsKey(rule.name())
                                ? active.get(rule.name()).matcher().windowSize()
                                : 0))
                .toList();
    }
}
