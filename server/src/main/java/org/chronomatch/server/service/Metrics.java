package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.chronomatch.Event;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.jspecify.annotations.Nullable;

/** The service's figures, for Prometheus. Counters start again with the process, and count only what is committed. */
public final class Metrics {
    private static final String PREFIX = "chronomatch_";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final MultiGauge windowEdges = multiGauge("window_edges", "The live edges that a rule holds.");
    private final MultiGauge suspended =
            multiGauge("rule_suspended", "1 while a rule is suspended, and so misses matches.");
    private final MultiGauge problems =
            multiGauge("problem", "1 while the service has a problem of a kind; /status says more.");
    private final Timer latency = Timer.builder(PREFIX + "batch")
            .description("From a batch's arrival until its events can be read.")
            .publishPercentileHistogram()
            .register(registry);
    private final Map<Count, Counter> counters = new EnumMap<>(Count.class);
    private final Map<Level, Double> levels = new ConcurrentHashMap<>();
    private final Map<List<Object>, Counter> eventCounters = new ConcurrentHashMap<>();
    private final List<Runnable> afterCommit = new ArrayList<>();

    Metrics() {
        new JvmMemoryMetrics().bindTo(registry);
        for (Count count : Count.values()) {
            counters.put(
                    count,
                    Counter.builder(PREFIX + count.field())
                            .description(count.help)
                            .register(registry));
        }
    }

    private MultiGauge multiGauge(String name, String help) {
        return MultiGauge.builder(PREFIX + name).description(help).register(registry);
    }

    /** Puts something off until the open transaction has been committed. For the service's thread. */
    void later(Runnable action) {
        afterCommit.add(action);
    }

    void settle(boolean committed) {
        if (committed) {
            afterCommit.forEach(Runnable::run);
        }
        afterCommit.clear();
    }

    public void count(Count count, long amount) {
        requireNonNull(counters.get(count)).increment((double) amount);
    }

    public long total(Count count) {
        return (long) requireNonNull(counters.get(count)).count();
    }

    Counter events(String rule, Event.Type type) {
        return eventCounters.computeIfAbsent(
                List.of(rule, type),
                key -> Counter.builder(PREFIX + "events")
                        .description("The events of a rule.")
                        .tags("rule", rule, "event", type.name().toLowerCase(Locale.ROOT))
                        .register(registry));
    }

    Counter skips(String rule) {
        return Counter.builder(PREFIX + "skipped_edges")
                .description("Edges that a rule passed over because it could not use a value.")
                .tag("rule", rule)
                .register(registry);
    }

    void timeBatch(long nanos) {
        latency.record(Duration.ofNanos(nanos));
    }

    public void set(Level level, double value) {
        if (levels.put(level, value) == null) {
            Gauge.builder(PREFIX + level.field(), () -> levels.get(level))
                    .description(level.help)
                    .register(registry);
        }
    }

    /** Null if it has never been set, as those of Kafka are without it. */
    public @Nullable Double level(Level level) {
        return levels.get(level);
    }

    synchronized String scrape(Status status, Set<Problems.Kind> present) {
        windowEdges.register(rows(status, RuleStatus::windowEdges), true);
        suspended.register(rows(status, rule -> rule.suspension() == null ? 0 : 1), true);
        problems.register(
                Stream.of(Problems.Kind.values())
                        .<MultiGauge.Row<?>>map(kind ->
                                MultiGauge.Row.of(Tags.of("kind", kind.field()), present.contains(kind) ? 1 : 0))
                        .toList(),
                true);
        for (RuleStatus rule : status.rules()) {
            skips(rule.rule().name());
            Stream.of(Event.Type.values()).forEach(type -> events(rule.rule().name(), type));
        }
        return registry.scrape();
    }

    private static List<MultiGauge.Row<?>> rows(Status status, Function<RuleStatus, Integer> value) {
        return status.rules().stream()
                .<MultiGauge.Row<?>>map(
                        rule -> MultiGauge.Row.of(Tags.of("rule", rule.rule().name()), value.apply(rule)))
                .toList();
    }
}
