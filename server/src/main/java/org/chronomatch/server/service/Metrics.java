package org.chronomatch.server.service;

import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.chronomatch.Event;
import org.chronomatch.runtime.stream.RuleStatus;

/** The service's figures, for Prometheus. Counters start again with the process, and count only what is committed. */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final MultiGauge windowEdges =
            MultiGauge.builder("chronomatch.window.edges").register(registry);
    private final MultiGauge suspended =
            MultiGauge.builder("chronomatch.rule.suspended").register(registry);
    private final Timer latency =
            Timer.builder("chronomatch.batch").publishPercentileHistogram().register(registry);
    private final Map<String, Double> gauges = new ConcurrentHashMap<>();
    private final List<Runnable> afterCommit = new ArrayList<>();

    Metrics() {
        new JvmMemoryMetrics().bindTo(registry);
        Stream.of("edges", "late.edges", "ahead.edges", "bad.records", "refused.requests")
                .forEach(name -> count(name, 0));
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

    public void count(String name, long amount) {
        registry.counter("chronomatch." + name).increment((double) amount);
    }

    void countEdges(int edges) {
        count("edges", edges);
    }

    void countAside(String reason) {
        count(reason + ".edges", 1);
    }

    void countEvent(String rule, Event.Type type) {
        registry.counter(
                        "chronomatch.events", "rule", rule, "event", type.name().toLowerCase(Locale.ROOT))
                .increment();
    }

    void countSkip(String rule) {
        registry.counter("chronomatch.skipped.edges", "rule", rule).increment();
    }

    void timeBatch(long nanos) {
        latency.record(Duration.ofNanos(nanos));
    }

    public void set(String name, double value) {
        if (gauges.put(name, value) == null) {
            registry.gauge("chronomatch." + name, gauges, values -> values.getOrDefault(name, 0.0));
        }
    }

    synchronized String scrape(Status status) {
        set("waiting.edges", status.waiting());
        set("lag.seconds", status.lagSeconds());
        windowEdges.register(rows(status, RuleStatus::windowEdges), true);
        suspended.register(rows(status, rule -> rule.suspension() == null ? 0 : 1), true);
        for (RuleStatus rule : status.rules()) {
            registry.counter("chronomatch.skipped.edges", "rule", rule.rule().name());
            Stream.of("occur", "expire")
                    .forEach(type -> registry.counter(
                            "chronomatch.events", "rule", rule.rule().name(), "event", type));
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
