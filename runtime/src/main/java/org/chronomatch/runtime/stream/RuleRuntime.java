package org.chronomatch.runtime.stream;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.chronomatch.analysis.ValueCheck;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.match.RuleSet;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.Sequencer;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.RuleProgress;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;

/**
 * Runs a changing set of rules, in order of their names, over a stream whose edges may come late. For one thread.
 *
 * <p>A front end that is to survive a restart keeps each edge that was accepted until {@link #expiredThrough} has passed
 * it, and the {@link #facts}. From those two, {@link #resume} and {@link #start} go on as if nothing had happened.
 *
 * <p>Rules can be put before the stream's unit of time is known. All else waits for {@link #start}.
 */
public final class RuleRuntime {
    private final TimePolicy policy;
    private final MatchSettings settings;
    private final RuleListener listener;
    private final NavigableMap<String, Entry> entries = new TreeMap<>();
    private ClockState resumed = ClockState.START;
    private @Nullable TimeScale scale;
    private @Nullable Sequencer sequencer;

    /** Null after any change of the rules, until it is needed. */
    private @Nullable RuleSet active;

    private static final class Entry {
        Rule rule;
        RuleProgress progress;

        /** Null before the start, and while the rule is suspended. */
        @Nullable
        RunningRule running;

        Entry(Rule rule, RuleProgress progress) {
            this.rule = rule;
            this.progress = progress;
        }

        RuleProgress progressWith(String suspension) {
            return running == null
                    ? progress
                    : new RuleProgress(
                            progress.sinceTime(),
                            progress.sincePosition(),
                            running.skipped(),
                            running.eventsOwed(),
                            suspension);
        }
    }

    public RuleRuntime(TimePolicy policy, MatchSettings settings, RuleListener listener) {
        this.policy = policy;
        this.settings = settings;
        this.listener = listener;
    }

    /** Takes up what an earlier process saved: its clock, its rules, and their progress. Facts of others are passed over. */
    public void resume(List<Fact> facts) {
        for (Fact fact : facts) {
            if (fact.key().kind() == Fact.Kind.CLOCK) {
                resumed = ClockState.of(fact);
            } else if (fact.key().kind() == Fact.Kind.RULE) {
                resumeRule(StoredRule.of(fact));
            }
        }
        for (Fact fact : facts) {
            Entry entry = fact.key().kind() == Fact.Kind.RULE_PROGRESS ? entries.get(fact.name()) : null;
            if (entry != null) {
                entry.progress = RuleProgress.of(fact);
            }
        }
    }

    private void resumeRule(StoredRule stored) {
        try {
            entries.put(stored.name(), new Entry(stored.toRule(), RuleProgress.from(ClockState.START)));
        } catch (PatternException refusedByThisVersion) {
            // Its file is refused too, with the reason. What is put in its place is a new rule.
        }
    }

    /**
     * Starts the matchers.
     *
     * @param kept the edges that an earlier process accepted and had to keep, in any order
     */
    public void start(TimeScale scale, List<SequencedEdge> kept) {
        this.scale = scale;
        Sequencer order = new Sequencer(policy, scale, resumed, edge -> active().add(edge));
        sequencer = order;
        List<SequencedEdge> matched = new ArrayList<>();
        for (SequencedEdge edge : kept) {
            if (edge.time() <= resumed.clock()) {
                matched.add(edge);
            } else {
                order.hold(edge);
            }
        }
        matched.sort(SequencedEdge.ORDER);
        for (Entry entry : entries.values()) {
            if (!entry.progress.isSuspended()) {
                run(entry, scale, matched);
            }
        }
    }

    private void run(Entry entry, TimeScale scale, List<SequencedEdge> matched) {
        ValueCheck check = new ValueCheck(entry.rule.pattern(), scale, settings.vertices());
        List<Edge> own = new ArrayList<>();
        for (SequencedEdge edge : matched) {
            if (entry.progress.sees(edge) && check.check(edge.edge()) == null) {
                own.add(edge.edge());
            }
        }
        entry.running = new RunningRule(entry.rule, scale, settings, listener);
        entry.running.resume(entry.progress, own, clock().clock());
        active = null;
    }

    private RuleSet active() {
        if (active == null) {
            List<RunningRule> running = new ArrayList<>();
            for (Entry entry : entries.values()) {
                if (entry.running != null) {
                    running.add(entry.running);
                }
            }
            active = new RuleSet(running, requireNonNull(scale), settings);
        }
        return active;
    }

    private Sequencer sequencer() {
        return requireNonNull(sequencer, "the runtime has not been started");
    }

    /**
     * Adds a rule, or replaces the one of its name. A new meaning starts with an empty window, and so does a rule that
     * was suspended. If only the wording has changed, the rule runs on.
     */
    public void put(Rule rule) {
        Entry known = entries.get(rule.name());
        if (known != null && !known.progress.isSuspended() && known.rule.equals(rule)) {
            known.rule = rule;
            return;
        }
        Entry entry = new Entry(rule, RuleProgress.from(clock()));
        if (scale != null) {
            run(entry, scale, List.of());
        }
        entries.put(rule.name(), entry);
    }

    /** Its live matches get no expire event. */
    public void remove(String name) {
        entries.remove(name);
        active = null;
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
        long clock = clock().clock();
        active().advanceTo(clock);
        if (settings.eventBudget() > 0 || settings.workBudget() > 0) {
            active().settleBudgets();
            for (Entry entry : entries.values()) {
                suspendIfOverrun(entry, clock);
            }
        }
    }

    private void suspendIfOverrun(Entry entry, long clock) {
        RunningRule running = entry.running;
        String reason = running == null ? null : running.overrun().orElse(null);
        if (running != null && reason != null) {
            entry.progress = entry.progressWith(reason);
            entry.running = null;
            active = null;
            listener.suspended(entry.rule, clock, running.watchedUntil(), reason);
        }
    }

    /** Ends the stream: every edge that waits is matched, and every live match expires. */
    public void finish() {
        sequencer().drain();
        active().advanceTo(clock().clock());
        active().finish();
    }

    public ClockState clock() {
        return sequencer == null ? resumed : sequencer.state();
    }

    /** The number of edges that wait for the clock. */
    public int waiting() {
        return sequencer == null ? 0 : sequencer.waiting();
    }

    /** The time up to which, and including which, no rule needs an edge any more; empty if there is none. */
    public OptionalLong expiredThrough() {
        long longest = 0;
        for (Entry entry : entries.values()) {
            if (entry.running != null) {
                longest = Math.max(longest, entry.running.history());
            }
        }
        long clock = clock().clock();
        return clock >= Long.MIN_VALUE + longest ? OptionalLong.of(clock - longest) : OptionalLong.empty();
    }

    /** In order of their names. */
    public List<RuleStatus> rules() {
        return entries.values().stream().map(RuleRuntime::status).toList();
    }

    public Optional<RuleStatus> rule(String name) {
        return Optional.ofNullable(entries.get(name)).map(RuleRuntime::status);
    }

    private static RuleStatus status(Entry entry) {
        RunningRule running = entry.running;
        String suspension = entry.progress.isSuspended() ? entry.progress.suspension() : null;
        return running == null
                ? new RuleStatus(entry.rule, suspension, 0, entry.progress.skipped(), BigInteger.ZERO, 0)
                : new RuleStatus(
                        entry.rule,
                        suspension,
                        running.windowSize(),
                        running.skipped(),
                        running.occurrences(),
                        running.undecided());
    }

    /** What has to be saved besides the edges. A rule that has no text is left for its owner to put again before it resumes. */
    public List<Fact> facts() {
        List<Fact> facts = new ArrayList<>();
        facts.add(clock().toFact());
        entries.forEach((name, entry) -> {
            if (!entry.rule.text().isEmpty()) {
                facts.add(StoredRule.of(entry.rule).toFact());
            }
            facts.add(entry.progressWith("").toFact(name));
        });
        return facts;
    }
}
