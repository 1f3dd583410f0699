package org.chronomatch.server.service;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.row.TypeTallies;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.SavedFacts;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.chronomatch.runtime.stream.RuleRuntime;
import org.chronomatch.runtime.stream.RuleStatus;
import org.chronomatch.server.store.Store;

/**
 * The runtime, kept in the store. It is always what the store would give, plus the open transaction; after a failure it
 * is thrown away and read again.
 */
final class DurableStream {
    private static final int EDGES_PER_RECORD = 4096;
    private static final List<TimeUnit> UNITS =
            List.of(TimeUnit.SECONDS, TimeUnit.MILLISECONDS, TimeUnit.MICROSECONDS, TimeUnit.NANOSECONDS);

    /** Something read with an intake. */
    interface Reader<T> {
        T read(Intake intake) throws IOException;
    }

    private final Store store;
    private final ServiceSettings settings;
    private final VertexFile vertices;
    private final Metrics metrics;
    private final Warnings warnings;
    private final EventRecorder recorder;
    private final RuleRuntime runtime;
    private final SavedFacts saved;
    private final Map<String, Long> numbers;
    private Timeline timeline = Timeline.undecided(false);
    private TypeTallies tallies;
    private InputOptions input;

    DurableStream(Store store, ServiceSettings settings, VertexFile vertices, Metrics metrics, Consumer<String> log) {
        this.store = store;
        this.settings = settings;
        input = settings.input();
        this.vertices = vertices;
        this.metrics = metrics;
        warnings = new Warnings(log);
        recorder = new EventRecorder(store, metrics, warnings, log);
        runtime = new RuleRuntime(settings.time(), settings.matching(vertices), recorder);
        List<Fact> facts = store.facts();
        saved = new SavedFacts(facts);
        tallies = talliesIn(facts);
        runtime.resume(facts);
        rulesChanged();
        numbers = store.numbers();
        if (numbers.containsKey("unit")) {
            TimeScale scale = new TimeScale(UNITS.get((int) number("unit")), (int) number("fraction_digits"));
            start(Timeline.of(scale, number("dates") == 1), store.edges());
        }
    }

    private static TypeTallies talliesIn(List<Fact> facts) {
        Map<String, TypeTallies.Tally> byColumn = new HashMap<>();
        for (Fact fact : facts) {
            if (fact.key().kind() == Fact.Kind.COLUMN_TYPES) {
                byColumn.put(fact.name(), new TypeTallies.Tally((int) fact.number(0), (int) fact.number(1), (int)
                        fact.number(2)));
            }
        }
        return new TypeTallies(byColumn);
    }

    private void start(Timeline decided, List<SequencedEdge> kept) {
        timeline = decided;
        recorder.setTimes(TimeText.of(decided));
        runtime.start(decided.scale(), kept);
    }

    private long number(String name) {
        return numbers.getOrDefault(name, 0L);
    }

    void setNumber(String name, long value) {
        if (!Objects.equals(numbers.put(name, value), value)) {
            store.setNumber(name, value);
        }
    }

    Optional<RuleStatus> rule(String name) {
        return runtime.rule(name);
    }

    void putRule(Rule rule) {
        runtime.put(rule);
        rulesChanged();
    }

    void removeRule(String name) {
        runtime.remove(name);
        rulesChanged();
    }

    /** Makes these the only rules. One that is there with the same meaning stays as it is, suspended or not. */
    void setRules(List<Rule> rules) {
        Set<String> names = rules.stream().map(Rule::name).collect(Collectors.toSet());
        runtime.rules().stream()
                .map(known -> known.rule().name())
                .filter(name -> !names.contains(name))
                .forEach(runtime::remove);
        for (Rule rule : rules) {
            if (runtime.rule(rule.name())
                    .filter(known -> known.suspension() != null && isUnchanged(known.rule(), rule))
                    .isEmpty()) {
                runtime.put(rule);
            }
        }
        rulesChanged();
    }

    private static boolean isUnchanged(Rule stored, Rule read) {
        return StoredRule.of(stored).equals(StoredRule.of(read));
    }

    private void rulesChanged() {
        List<Rule> rules = runtime.rules().stream().map(RuleStatus::rule).toList();
        warnings.setRules(rules);
        input = settings.input().withEndsOptional(Requirements.anyDeclaresEdges(rules));
    }

    /** Reads input, and keeps what that has taught only if it goes well. The first time decides the unit for good. */
    <T> T read(Reader<T> reader) throws IOException {
        Timeline triedTimeline = timeline.copy();
        TypeTallies triedTallies = new TypeTallies(tallies.asMap());
        warnings.startBatch();
        T result = reader.read(new Intake(input, vertices, triedTimeline, triedTallies, warnings));
        tallies = triedTallies;
        if (triedTimeline.isDecided() && !timeline.isDecided()) {
            setNumber("unit", UNITS.indexOf(triedTimeline.scale().unit()));
            setNumber("fraction_digits", triedTimeline.scale().fractionDigits());
            setNumber("dates", triedTimeline.showsDates() ? 1 : 0);
            start(triedTimeline, List.of());
        }
        return result;
    }

    /** Those of the last reading. */
    List<String> warnings() {
        return warnings.ofBatch();
    }

    /** Stores and matches edges. */
    Receipt take(List<Intake.Parsed> records) throws IOException {
        Receipt receipt = new Receipt();
        List<SequencedEdge> accepted = new ArrayList<>();
        for (int index = 0; index < records.size(); index++) {
            long line = records.get(index).line();
            SequencedEdge edge =
                    runtime.number(requireNonNull(records.get(index).edge()));
            Admission admission = runtime.offer(edge);
            receipt.add(admission, line, edge.edge());
            if (admission != Admission.ACCEPTED) {
                recorder.setAside(edge.edge(), admission);
                continue;
            }
            accepted.add(edge);
            for (Skip skip : runtime.skipsOf(edge.edge())) {
                receipt.add(new Receipt.Skipped(index, line, edge.edge().id(), skip));
            }
        }
        for (int from = 0; from < accepted.size(); from += EDGES_PER_RECORD) {
            store.addEdges(accepted.subList(from, Math.min(accepted.size(), from + EDGES_PER_RECORD)));
        }
        metrics.later(() -> metrics.countEdges(accepted.size()));
        advanceTo(Long.MIN_VALUE);
        return receipt;
    }

    /** Moves the clock on, unless it is there already, and drops what need be kept no longer. */
    void advanceTo(long time) {
        if (timeline.isDecided()) {
            runtime.advanceTo(time);
            runtime.expiredThrough().ifPresent(store::dropEdgesThrough);
        }
        long keptFrom = store.events().appended() - settings.keptEvents();
        // An event that Kafka has yet to get is kept, however old.
        store.events()
                .dropThrough(
                        settings.kafka() ? Math.min(keptFrom, number(Service.published(store.events()))) : keptFrom);
        store.dead().dropThrough(number(Service.published(store.dead())));
    }

    /** Moves the clock to the present, less the lateness. Before the first edge there is nothing to expire. */
    void followWallClock() {
        if (timeline.isDecided()) {
            long now = Ticks.of(Span.of(Duration.between(Instant.EPOCH, Instant.now())), timeline.scale());
            advanceTo(Ticks.minus(now, Ticks.of(settings.time().lateness(), timeline.scale())));
        }
    }

    /** Writes the facts that have changed. Call before each commit. */
    void save() throws IOException {
        List<Fact> facts = new ArrayList<>(runtime.facts());
        tallies.asMap()
                .forEach((column, tally) -> facts.add(Fact.of(
                        Fact.Key.of(Fact.Kind.COLUMN_TYPES, column), tally.numbers(), tally.times(), tally.texts())));
        saved.replaceWith(facts, store);
    }

    Status status() {
        ClockState state = runtime.clock();
        boolean begun = state.clock() != Long.MIN_VALUE;
        TimeScale scale = timeline.scale();
        return new Status(
                state.position(),
                runtime.waiting(),
                begun ? TimeText.of(timeline).value(state.clock()) : null,
                begun
                        ? scale.toUnits(state.clock()).doubleValue()
                                / scale.secondsToUnits(BigDecimal.ONE).doubleValue()
                        : Double.NaN,
                runtime.rules(),
                Map.copyOf(numbers));
    }
}
