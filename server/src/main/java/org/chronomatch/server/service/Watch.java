package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.edge.Vertices;
import org.chronomatch.io.value.Timeline;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.Span;
import org.chronomatch.server.store.Store;

/**
 * The state in memory: the clock, the edges that wait out their lateness, and the rules. It is always what the store
 * would give, plus the open transaction; after a failure it is thrown away and read again.
 *
 * <p>The clock is the newest time less the lateness, or what {@code POST /time} said if that is later. Edges up to the
 * clock have been matched, in order of time and then of arrival, and an edge before it is late.
 */
final class Watch {
    private static final int EDGES_PER_RECORD = 4096;
    private static final int KEPT_ASIDE = 100_000;
    private static final int MAX_WARNINGS = 100;
    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    /** An edge that was set aside. */
    record Aside(long line, String id, String reason) {}

    private final Store store;
    private final ServiceSettings settings;
    private final Vertices vertices;
    private final Metrics metrics;
    private final Consumer<String> log;
    private final Rules rules;
    private final Map<String, Long> facts;
    private final PriorityQueue<Store.Arrival> waiting = new PriorityQueue<>(Store.Arrival.ORDER);
    private Timeline timeline = Timeline.undecided(false);
    private final Set<String> warned = new HashSet<>();
    private long clock;
    private long newest;
    private long position;

    Watch(Store store, ServiceSettings settings, Vertices vertices, Metrics metrics, Consumer<String> log) {
        this.store = store;
        this.settings = settings;
        this.vertices = vertices;
        this.metrics = metrics;
        this.log = log;
        facts = store.facts();
        rules = new Rules(store, settings, metrics);
        clock = facts.getOrDefault("clock", Long.MIN_VALUE);
        newest = facts.getOrDefault("newest", Long.MIN_VALUE);
        position = fact("position");
        if (facts.containsKey("unit")) {
            timeline = Timeline.of(
                    new TimeScale(UNITS.get((int) fact("unit")), (int) fact("fraction_digits")), fact("dates") == 1);
            Map<Boolean, List<Store.Arrival>> byRelease = store.edges().stream()
                    .collect(Collectors.partitioningBy(arrival -> arrival.edge().time() <= clock));
            waiting.addAll(requireNonNull(byRelease.get(false)));
            rules.start(TimeText.of(timeline), requireNonNull(byRelease.get(true)), clock);
        }
    }

    long fact(String name) {
        return facts.getOrDefault(name, 0L);
    }

    void setFact(String name, long value) {
        if (!Objects.equals(facts.put(name, value), value)) {
            store.setFact(name, value);
        }
    }

    Rules rules() {
        return rules;
    }

    void putRule(String name, String text) {
        rules.put(new Store.Rule(name, text, clock, position, null));
    }

    /** Something read with an intake. */
    interface Reader<T> {
        T read(Intake intake) throws IOException;
    }

    /** Reads input. The first time that is read well decides the unit of time for good. */
    <T> T read(Reader<T> reader) throws IOException {
        Timeline tried = timeline.copy();
        T result = reader.read(new Intake(settings.input(), rules.needs(), vertices, tried, this::warnOnce));
        if (tried.isDecided() && !timeline.isDecided()) {
            timeline = tried;
            setFact("unit", UNITS.indexOf(tried.scale().unit()));
            setFact("fraction_digits", tried.scale().fractionDigits());
            setFact("dates", tried.showsDates() ? 1 : 0);
            rules.start(TimeText.of(tried), List.of(), clock);
        }
        return result;
    }

    private void warnOnce(String warning) {
        if (warned.size() < MAX_WARNINGS && warned.add(warning)) {
            log.accept("warning: " + warning);
        }
    }

    /** Stores and matches edges, and returns those that it set aside. */
    List<Aside> take(List<Intake.Parsed> records) throws IOException {
        long lateness = Ticks.of(settings.lateness(), timeline.scale());
        long maxJump = Ticks.of(settings.maxJump(), timeline.scale());
        List<Aside> aside = new ArrayList<>();
        List<Store.Arrival> taken = new ArrayList<>();
        for (Intake.Parsed record : records) {
            Edge read = requireNonNull(record.edge());
            position++;
            Edge edge = read.hasId() ? read : read.withId(position);
            boolean ahead = newest != Long.MIN_VALUE && Ticks.minus(edge.time(), maxJump) > newest;
            if (ahead || edge.time() < clock) {
                aside.add(setAside(record.line(), edge, ahead ? "ahead" : "late"));
                continue;
            }
            taken.add(new Store.Arrival(edge, position));
            waiting.add(taken.get(taken.size() - 1));
            newest = Math.max(newest, edge.time());
            release(Ticks.minus(newest, lateness));
        }
        for (int from = 0; from < taken.size(); from += EDGES_PER_RECORD) {
            store.addEdges(taken.subList(from, Math.min(taken.size(), from + EDGES_PER_RECORD)));
        }
        metrics.later(() -> metrics.countEdges(taken.size()));
        advanceTo(clock);
        return aside;
    }

    private Aside setAside(long line, Edge edge, String reason) {
        store.late()
                .append("{\"reason\":\"" + reason + "\",\"edge\":" + JsonEvents.toJson(edge, TimeText.of(timeline))
                        + "}");
        store.late().dropThrough(store.late().appended() - KEPT_ASIDE);
        metrics.later(() -> metrics.countAside(reason));
        return new Aside(line, edge.id(), reason);
    }

    private void release(long time) {
        clock = Math.max(clock, time);
        while (!waiting.isEmpty() && waiting.element().edge().time() <= clock) {
            rules.add(waiting.remove().edge());
        }
    }

    /** Moves the clock on, unless it is there already. */
    void advanceTo(long time) {
        release(time);
        newest = Math.max(newest, clock);
        rules.advanceTo(clock).forEach(warning -> metrics.later(() -> log.accept(warning)));
        setFact("clock", clock);
        setFact("newest", newest);
        setFact("position", position);
        if (clock >= Long.MIN_VALUE + rules.longestWindow()) {
            store.dropEdgesThrough(clock - rules.longestWindow());
        }
        long keptFrom = store.events().appended() - settings.keptEvents();
        // An event that Kafka has yet to get is kept, however old.
        store.events()
                .dropThrough(Math.min(keptFrom, settings.kafka() ? fact(Service.published(store.events())) : keptFrom));
        store.dead().dropThrough(fact(Service.published(store.dead())));
    }

    /** Moves the clock to the present, less the lateness. Before the first edge there is nothing to expire. */
    void followWallClock() {
        if (timeline.isDecided()) {
            advanceTo(Ticks.minus(
                    Ticks.of(Span.of(Duration.between(Instant.EPOCH, Instant.now())), timeline.scale()),
                    Ticks.of(settings.lateness(), timeline.scale())));
        }
    }

    Status status() {
        String time = clock == Long.MIN_VALUE ? "null" : TimeText.of(timeline).json(BigInteger.valueOf(clock));
        return new Status(position, waiting.size(), time, clockSeconds(), rules.status(), Map.copyOf(facts));
    }

    private double clockSeconds() {
        return clock == Long.MIN_VALUE
                ? Double.NaN
                : timeline.scale().toUnits(clock).doubleValue()
                        / timeline.scale().secondsToUnits(BigDecimal.ONE).doubleValue();
    }
}
