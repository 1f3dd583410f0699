package org.chronomatch.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;

/**
 * A bounded sample of alerts. Each rule's part is uniform, and room is taken from the rule that has most, so a rare alert
 * is never crowded out by a noisy rule.
 */
final class Sample {
    private static final int MAX_ALERTS = 1000;
    private static final int MAX_CHARS = 12 << 20;

    private static final class Kept {
        final double lot;
        final long order;
        final List<String> keys;
        final String occurrence;
        String expiry = "";

        Kept(double lot, long order, List<String> keys, String occurrence) {
            this.lot = lot;
            this.order = order;
            this.keys = keys;
            this.occurrence = occurrence;
        }
    }

    /** One rule's alerts with the lowest random lots, so that dropping the highest keeps them uniform. */
    private static final class Part {
        final PriorityQueue<Kept> kept = new PriorityQueue<>(Comparator.comparingDouble(alert -> -alert.lot));
        final Map<List<String>, Kept> openGroups = new HashMap<>();
        double lotsBelow = 1;
        long chars;
    }

    private final Map<String, Part> parts = new TreeMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private long seen;
    private int size;
    private long chars;

    /** @param keys those of its group, or none */
    void occurred(String rule, List<String> keys, Supplier<String> json) {
        Part part = parts.computeIfAbsent(rule, name -> new Part());
        double lot = random.nextDouble();
        seen++;
        if (lot < part.lotsBelow) {
            Kept alert = new Kept(lot, seen, keys, json.get());
            part.kept.add(alert);
            if (!keys.isEmpty()) {
                part.openGroups.put(keys, alert);
            }
            size++;
            grow(part, alert.occurrence.length());
        }
    }

    void groupExpired(String rule, List<String> keys, Supplier<String> json) {
        Part part = parts.get(rule);
        Kept alert = part == null ? null : part.openGroups.remove(keys);
        if (part != null && alert != null) {
            alert.expiry = json.get();
            grow(part, alert.expiry.length());
        }
    }

    private void grow(Part part, int more) {
        part.chars += more;
        chars += more;
        while (size > MAX_ALERTS || (chars > MAX_CHARS && size > 1)) {
            drop(Collections.max(
                    parts.values(), Comparator.comparingLong(own -> size > MAX_ALERTS ? own.kept.size() : own.chars)));
        }
    }

    private void drop(Part part) {
        Kept alert = part.kept.remove();
        part.lotsBelow = alert.lot;
        part.openGroups.remove(alert.keys, alert);
        int freed = alert.occurrence.length() + alert.expiry.length();
        part.chars -= freed;
        chars -= freed;
        size--;
    }

    /** In order of time, each as its occur event and, for a group, its expire event. */
    List<List<Json.Raw>> alerts() {
        return parts.values().stream()
                .flatMap(part -> part.kept.stream())
                .sorted(Comparator.comparingLong(alert -> alert.order))
                .map(alert -> Stream.of(alert.occurrence, alert.expiry)
                        .filter(json -> !json.isEmpty())
                        .map(Json.Raw::new)
                        .toList())
                .toList();
    }
}
