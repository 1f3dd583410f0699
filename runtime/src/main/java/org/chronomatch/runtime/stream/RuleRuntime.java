package org.chronomatch.runtime.stream;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.alert.AlertBook;
import org.chronomatch.runtime.alert.FactChanges;
import org.chronomatch.runtime.alert.OpenAlert;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.match.RuleSet;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.Duplicates;
import org.chronomatch.runtime.order.Sequencer;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.FactStore;
import org.chronomatch.runtime.state.RuleProgress;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;

/**
 * Runs a changing set of rules, in order of their names, over a stream whose edges may come late. For one thread.
 *
 * <p>A front end that is to survive a restart keeps each edge that was accepted until it is a {@link #history} old,
 * the {@link #facts}, and what {@link #saveAlerts} writes. From those, {@link #resume} and {@link #start} go on as if nothing had happened.
 *
 * <p>Rules can be put before the stream's unit of time is known. All else waits for {@link #start}.
 */
public final class RuleRuntime {
    /** The edges that an earlier process accepted and had to keep. */
    public interface Kept {
        Kept NONE = time -> Collections.emptyIterator();

        /** Those from a time on, and perhaps some before it, in {@link SequencedEdge#ORDER}. */
        Iterator<SequencedEdge> from(long time);
    }

    private final TimePolicy policy;
    private final MatchSettings settings;
    private final RuleListener listener;
    private final NavigableMap<String, RuleEntry> entries = new TreeMap<>();
    private final FactChanges alertFacts = new FactChanges();
    private ClockState resumed = ClockState.START;
    private @Nullable TimeScale scale;
    private @Nullable Sequencer sequencer;
    private long history;

    /** Null after any change of the rules, until it is needed. */
    private volatile @Nullable RuleSet active;

    public RuleRuntime(TimePolicy policy, MatchSettings settings, RuleListener listener) {
        this.policy = policy;
        this.settings = settings;
        this.listener = listener;
    }

    /**
     * Takes up what an earlier process saved: its clock, its rules, and their progress. Facts of others are passed over. A
     * rule that was suspended under lower budgets starts anew.
     */
    public void resume(List<Fact> facts) {
        alertFacts.keep();
        for (Fact fact : facts) {
            if (fact.key().kind() == Fact.Kind.CLOCK) {
                resumed = ClockState.of(fact);
            } else if (fact.key().kind() == Fact.Kind.RULE) {
                resumeRule(StoredRule.of(fact));
            }
        }
        for (Fact fact : facts) {
            RuleEntry entry = fact.key().subject().isEmpty() ? null : entries.get(fact.name());
            if (entry != null && fact.key().kind() == Fact.Kind.RULE_PROGRESS) {
                RuleProgress progress = RuleProgress.of(fact);
                boolean getsMore = progress.isSuspended() && settings.budgets().exceed(progress.budgets());
                entry.progress = getsMore ? RuleProgress.from(resumed) : progress;
            } else if (entry != null && fact.key().kind() == Fact.Kind.RULE_PARKED) {
                entry.parkedAt = fact.number(0);
            }
        }
        facts.stream()
                .filter(fact -> fact.key().kind().isOfAlerts())
                .collect(Collectors.groupingBy(Fact::name))
                .forEach(this::resumeAlerts);
    }

    private void resumeAlerts(String rule, List<Fact> facts) {
        RuleEntry entry = entries.get(rule);
        if (entry != null) {
            entry.alerts.resume(facts);
        } else {
            facts.forEach(fact -> alertFacts.remove(fact.key()));
        }
    }

    private RuleEntry newEntry(Rule rule, ClockState since) {
        return new RuleEntry(
                rule,
                RuleProgress.from(since),
                new AlertBook(
                        rule.pattern(),
                        alertFacts,
                        settings.groups().listed()
                                || (alertFacts.areKept() && settings.groups().evidence() > 0)));
    }

    private void resumeRule(StoredRule stored) {
        try {
            entries.put(stored.name(), newEntry(stored.toRule(), ClockState.START));
        } catch (PatternException refusedByThisVersion) {
            // Its file is refused too, with the reason. What is put in its place is a new rule.
        }
    }

    /** Starts the matchers. */
    public void start(TimeScale scale, Kept kept) {
        this.scale = scale;
        Sequencer order = new Sequencer(policy, scale, resumed, edge -> active().add(edge));
        sequencer = order;
        entries.values().forEach(entry -> entry.start(scale, settings, listener));
        rulesChanged();
        Replay replay = new Replay(
                entries.values().stream().filter(entry -> entry.running != null).toList(), scale, settings);
        long oldest = Ticks.minus(resumed.clock(), history);
        for (Iterator<SequencedEdge> edges = kept.from(oldest); edges.hasNext(); ) {
            SequencedEdge edge = edges.next();
            if (edge.time() > resumed.clock()) {
                order.hold(edge);
            } else if (edge.time() >= oldest) {
                order.remember(edge);
                replay.add(edge);
            }
        }
        replay.finishAt(resumed.clock());
        // A window that has not fitted its budget is let go at once.
        entries.values().forEach(entry -> suspendIfOverrun(entry, resumed.clock()));
        active().rules().stream().filter(rule -> settings.lists()).forEach(rule -> rule.endRestore(resumed.clock()));
    }

    /** Starts again with the clock set back, as if the edges that are kept were all that had come. */
    void restartAt(ClockState state, Kept kept) {
        for (RuleEntry entry : entries.values()) {
            entry.halt("");
            entry.progress = entry.progress.rewoundTo(state.clock());
        }
        active = null;
        resumed = state;
        start(requireNonNull(scale), kept);
    }

    private void rulesChanged() {
        active = null;
        history = entries.values().stream()
                .mapToLong(entry -> entry.history)
                .max()
                .orElse(0);
        if (sequencer != null && policy.dedupes()) {
            sequencer.setWindow(
                    Duplicates.windowOf(rules().stream().map(RuleStatus::rule).toList(), requireNonNull(scale)));
        }
    }

    private RuleSet active() {
        RuleSet set = active;
        if (set == null) {
            List<RunningRule> running = new ArrayList<>();
            for (RuleEntry entry : entries.values()) {
                if (entry.running != null) {
                    running.add(entry.running);
                }
            }
            set = new RuleSet(running, requireNonNull(scale), settings);
            active = set;
        }
        return set;
    }

    Sequencer sequencer() {
        return requireNonNull(sequencer, "the runtime has not been started");
    }

    /**
     * Adds a rule, or replaces the one of its name. A new meaning starts with an empty window, and so does a rule that was
     * suspended. If only the wording has changed, the rule runs on, and before the start so does one that was parked.
     */
    public void put(Rule rule) {
        RuleEntry known = entries.get(rule.name());
        if (known != null
                && !known.progress.isSuspended()
                && known.rule.equals(rule)
                && (known.parkedAt == null || scale == null)) {
            known.rule = rule;
            known.alerts.reword(rule.pattern());
            known.parkedAt = null;
            return;
        }
        if (known != null) {
            known.alerts.clear();
        }
        RuleEntry entry = newEntry(rule, clock());
        if (scale != null) {
            entry.start(scale, settings, listener);
        }
        entries.put(rule.name(), entry);
        rulesChanged();
    }

    /** Its live matches get no expire event. */
    public void remove(String name) {
        Optional.ofNullable(entries.remove(name)).ifPresent(entry -> entry.alerts.clear());
        rulesChanged();
    }

    /** Removes a rule before the start, but keeps its window for as long as that has an edge, in case it was a mistake. */
    public void park(String name) {
        RuleEntry entry = requireNonNull(entries.get(name));
        entry.parkedAt = Objects.requireNonNullElse(entry.parkedAt, clock().clock());
    }

    /** The names of all rules that it knows, those that are parked included. */
    public Set<String> names() {
        return Collections.unmodifiableSet(entries.keySet());
    }

    /** Gives an edge the next position, which is also its id if it has none. */
    public SequencedEdge number(Edge edge) {
        return sequencer().number(edge);
    }

    /** Which rules would skip an edge if it were matched now. */
    public List<Skip> skipsOf(Edge edge) {
        return active().skipsOf(edge);
    }

    /** Takes an edge if its time allows, and matches what is then due. After one or several, call {@link #settle}. */
    public Admission offer(SequencedEdge edge) {
        return sequencer().offer(edge);
    }

    /** Lets an edge wait for {@link #advanceTo}, where a transport has a clock of its own; false if it is late. */
    public boolean hold(SequencedEdge edge) {
        return sequencer().hold(edge);
    }

    /** Moves the clock on, unless it is there already, and then {@linkplain #settle settles}. */
    public void advanceTo(long time) {
        sequencer().advanceTo(time);
        settle();
    }

    /** Lets all matches expire that the clock has passed, and suspends the rules that have run out of a budget. */
    public void settle() {
        long clock = sequencer().clock();
        active().advanceTo(clock);
        if (settings.budgets().hasAny()) {
            active().settleBudgets();
            for (RuleEntry entry : entries.values()) {
                suspendIfOverrun(entry, clock);
            }
        }
    }

    /** Forgets the rules that were parked more than their history before a time. */
    void dropParkedBefore(long time) {
        entries.values().stream()
                .filter(entry -> entry.parkedAt != null && entry.parkedAt < Ticks.minus(time, entry.history))
                .map(entry -> entry.rule.name())
                .toList()
                .forEach(this::remove);
    }

    private void suspendIfOverrun(RuleEntry entry, long clock) {
        if (entry.running != null) {
            entry.running.overrun().ifPresent(reason -> suspend(entry, clock, reason));
        }
    }

    private void suspend(RuleEntry entry, long clock, String reason) {
        long since = requireNonNull(entry.running).watchedUntil();
        entry.halt(reason);
        entry.alerts.clear();
        rulesChanged();
        listener.suspended(entry.rule, clock, since, reason);
    }

    /** The sum over the rules of {@link RunningRule#peakMemory}. An edge counts for each rule that holds it. */
    public long peakMemory() {
        return active().rules().stream().mapToLong(RunningRule::peakMemory).sum();
    }

    /** The name of the rule that holds the most memory. */
    public Optional<String> largestRule() {
        return active().rules().stream()
                .max(Comparator.comparingLong(RunningRule::peakMemory))
                .map(rule -> rule.rule().name());
    }

    /** Suspends a rule, unless it is not running. */
    public void suspend(String name, String reason) {
        RuleEntry entry = entries.get(name);
        if (entry != null && entry.running != null) {
            suspend(entry, sequencer().clock(), reason);
        }
    }

    /** Ends the stream: every edge that waits is matched, and every live match expires. */
    public void finish() {
        sequencer().drain();
        active().advanceTo(sequencer().clock());
        active().finish();
    }

    /** Ends the search that is running, after which the runtime is of no use. Any thread may call this. */
    public void stop() {
        RuleSet set = active;
        if (set != null) {
            set.stop();
        }
    }

    public ClockState clock() {
        return sequencer == null ? resumed : sequencer.state();
    }

    /** The number of edges that wait for the clock. */
    public int waiting() {
        return sequencer == null ? 0 : sequencer.waiting();
    }

    /** How far before the clock, in ticks, some rule needs edges. */
    public long history() {
        return history;
    }

    /** The time up to which, and including which, no rule needs an edge once the clock is at a time; empty if there is none. */
    public OptionalLong expiredAt(long clock) {
        return clock >= Long.MIN_VALUE + history ? OptionalLong.of(clock - history) : OptionalLong.empty();
    }

    /** In order of their names, without those that are parked. */
    public List<RuleStatus> rules() {
        return entries.values().stream()
                .filter(entry -> entry.parkedAt == null)
                .map(RuleEntry::status)
                .toList();
    }

    public Optional<RuleStatus> rule(String name) {
        return Optional.ofNullable(entries.get(name))
                .filter(entry -> entry.parkedAt == null)
                .map(RuleEntry::status);
    }

    /** The keys of the open groups of a rule that is running, each with the time since when it is. They have to be {@code listed}. */
    public void forEachOpen(String rule, ObjLongConsumer<List<String>> action) {
        RuleEntry entry = entries.get(rule);
        if (entry != null && entry.running != null) {
            entry.alerts.forEachOpen(action);
        }
    }

    /** Some of those groups as they are now, each with up to so many edges as evidence. */
    public List<OpenAlert> openAlerts(String rule, Set<List<String>> keys, int evidence) {
        RuleEntry entry = entries.get(rule);
        return entry == null || entry.running == null ? List.of() : entry.running.openAlerts(keys, evidence);
    }

    /** Writes the facts about alerts that have changed. */
    public void saveAlerts(FactStore store) throws IOException {
        if (sequencer != null && settings.groups().evidence() > 0) {
            active().rules().forEach(RunningRule::notePeaks);
        }
        alertFacts.saveTo(store);
    }

    /** What has to be saved besides the edges. */
    public List<Fact> facts() {
        List<Fact> facts = new ArrayList<>();
        facts.add(clock().toFact());
        entries.values().forEach(entry -> entry.addFactsTo(facts));
        return facts;
    }
}
