package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.alert.OpenAlert;
import org.chronomatch.runtime.pipeline.RuleRegistry;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.jspecify.annotations.Nullable;

/**
 * Names a group that was open when it was listed.
 *
 * @param since when it occurred, in ticks
 */
public record OpenGroup(TemporalPattern rule, List<String> keys, long since) {
    /** By severity, and then the newest first. */
    public static final Comparator<OpenGroup> MOST_URGENT_FIRST = Comparator.comparing(
                    (OpenGroup group) -> group.rule.notes().severity().orElse(null),
                    Comparator.nullsFirst(Comparator.<Severity>naturalOrder()))
            .thenComparingLong(OpenGroup::since)
            .reversed()
            .thenComparing(group -> group.rule.name())
            .thenComparing(group -> group.keys.toString());

    static List<OpenGroup> allIn(RuleRegistry registry) {
        List<OpenGroup> open = new ArrayList<>();
        for (RuleStatus status : registry.all()) {
            TemporalPattern rule = status.rule().pattern();
            registry.forEachOpen(rule.name(), (keys, since) -> open.add(new OpenGroup(rule, keys, since)));
        }
        return open;
    }

    /** A group as it is now, with the fields that name its alert and its rule's version. */
    public record Described(OpenAlert alert, Map<String, @Nullable Object> ids) {}

    /** Those of some groups that are still open. */
    static Map<OpenGroup, Described> describe(List<OpenGroup> groups, int evidence, DurableStream stream) {
        RuleRegistry registry = stream.pipeline().rules();
        Map<String, Map<List<String>, OpenGroup>> byRule = new HashMap<>();
        groups.forEach(group -> byRule.computeIfAbsent(group.rule.name(), name -> new HashMap<>())
                .put(group.keys, group));
        Map<OpenGroup, Described> alerts = new HashMap<>();
        byRule.forEach((rule, own) -> {
            for (OpenAlert alert : registry.openAlerts(rule, own.keySet(), evidence)) {
                List<String> keys = List.copyOf(alert.group().keys().values());
                alerts.put(
                        requireNonNull(own.get(keys)),
                        new Described(alert, stream.alerts().idsOfGroup(rule, alert.group(), alert.held())));
            }
        });
        return alerts;
    }
}
