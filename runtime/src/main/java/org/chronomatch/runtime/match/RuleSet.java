package org.chronomatch.runtime.match;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.chronomatch.analysis.PatternRouter;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.ListedEdges;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.check.ValueChecks;
import org.jspecify.annotations.Nullable;

/**
 * Several rules on one stream of edges that are in order of time. Each gets the edges that it can use, and finds just
 * what it would find alone. Events come in order of time; at one time they go by their {@link Phase}, and then rules go in order.
 */
public final class RuleSet {
    private static final int MAX_HELD_EVENTS = 1024;

    /** At fewer edges, the rules take turns at each, which has less to set up. */
    private static final int FEW_EDGES = 8;

    private static final Comparator<RunningRule> BY_EXPIRY = (first, second) -> first.nextExpiry != second.nextExpiry
            ? Long.compare(first.nextExpiry, second.nextExpiry)
            : Integer.compare(first.rank, second.rank);

    private final List<RunningRule> rules;
    private final Map<String, RunningRule> byName = new HashMap<>();
    private final TimeScale scale;
    private final PatternRouter router;
    private final BitSet routed = new BitSet();

    /**
     * The rules that get every row of a batch. The clock alone can cause their occurrences, so their budgets must be up to date
     * at each row.
     */
    private final BitSet unrouted = new BitSet();

    private final ListedEdges single = ListedEdges.reusable();
    private final BatchTurns turns;

    /** Whether the clock causes events, which for different rules have to come in order of time. */
    private final boolean ordersExpiries;

    private final UnaryOperator<Vertex> vertices;
    /** What has been decided at one time, and waits for the expiries that other rules have then. */
    private final List<Runnable> decisions = new ArrayList<>();

    private long clock = Long.MIN_VALUE;

    private long edgeCount;

    /** Made when it is first needed, which for a caller that checks its edges itself may be never. */
    private @Nullable ValueChecks checks;

    /** The rules that hold an edge, so that an expiry meets no other. */
    private final PriorityQueue<RunningRule> expiries = new PriorityQueue<>(BY_EXPIRY);

    /** Takes over rules that may have run in another set, which must not be used again. */
    public RuleSet(List<RunningRule> rules, TimeScale scale, MatchSettings settings) {
        this.rules = List.copyOf(rules);
        this.scale = scale;
        // A single rule would only make its own tests twice.
        router = new PatternRouter(
                rules.size() == 1
                        ? List.of()
                        : rules.stream().map(rule -> rule.rule().pattern()).toList());

        boolean hasAbsences = rules.stream()
                .anyMatch(rule -> !rule.rule().pattern().absences().isEmpty());
        ordersExpiries = ((settings.lists()
                                && (settings.expirations() || settings.groups().expirations()))
                        || hasAbsences)
                && rules.size() > 1;
        vertices = settings.vertices();
        turns = new BatchTurns(rules, ordersExpiries, MAX_HELD_EVENTS, settings.threads());
        for (RunningRule rule : rules) {
            rule.rank = byName.size();
            unrouted.set(
                    rule.rank,
                    settings.budgets().events() > 0
                            && !rule.rule().pattern().absences().isEmpty());
            rule.edgesCounted = 0;
            rule.queued = false;
            byName.put(rule.rule().name(), rule);
            enqueue(rule);
        }
    }

    public List<RunningRule> rules() {
        return rules;
    }

    /** Tells which rules would skip an edge. */
    public ValueChecks checks() {
        if (checks == null) {
            checks = new ValueChecks(rules.stream().map(RunningRule::rule).toList(), scale, vertices);
        }
        return checks;
    }

    private void add(Edge edge, List<Skip> skips) {
        advanceTo(edge.time());
        route(single.set(edge), 0);
        for (int i = 0; i < skips.size(); i++) {
            routed.set(requireNonNull(byName.get(skips.get(i).rule().name())).rank);
        }
        int nextSkip = 0;
        for (int rank = routed.nextSetBit(0); rank >= 0; rank = routed.nextSetBit(rank + 1)) {
            RunningRule rule = rules.get(rank);
            rule.catchUp(edgeCount);
            if (nextSkip < skips.size()
                    && skips.get(nextSkip).rule().name().equals(rule.rule().name())) {
                rule.skip(skips.get(nextSkip++), edge);
            } else {
                rule.add(edge);
                enqueue(rule);
            }
        }
        edgeCount++;
    }

    private void route(EdgeBatch edges, int row) {
        if (router.selectsNothing()) {
            routed.set(0, rules.size());
        } else {
            router.route(edges, row, routed);
        }
    }

    /** Takes edges, which must have ids: a matcher would number only those that it is given. */
    public void addAll(EdgeBatch edges) {
        BitSet skipped = checks().rowsWithSkips(edges);
        int from = 0;
        for (int row = skipped.nextSetBit(0); row >= 0; row = skipped.nextSetBit(row + 1)) {
            addAllUsable(edges.subList(from, row));
            add(edges.get(row), checks().skipsOf(edges.get(row)));
            from = row + 1;
        }
        addAllUsable(edges.subList(from, edges.size()));
    }

    /**
     * As {@link #addAll}, for edges that {@link ValueChecks} has found no rule to skip. Each rule takes its share at once, which is
     * much faster.
     */
    public void addAllUsable(EdgeBatch edges) {
        if (edges.size() < FEW_EDGES) {
            for (int row = 0; row < edges.size(); row++) {
                add(edges.get(row), List.of());
            }
        } else {
            addToEach(edges);
        }
    }

    private void addToEach(EdgeBatch edges) {
        if (rules.size() == 1) {
            rules.get(0).addAll(edges);
        } else {
            giveOut(edges);
            turns.run(edges);
        }
        edgeCount += edges.size();
        clock = edges.time(edges.size() - 1);
        for (RunningRule rule : rules) {
            enqueue(rule);
        }
    }

    private void giveOut(EdgeBatch edges) {
        settleBudgets();
        for (int row = 0; row < edges.size(); row++) {
            route(edges, row);
            routed.or(unrouted);
            for (int rank = routed.nextSetBit(0); rank >= 0; rank = routed.nextSetBit(rank + 1)) {
                turns.give(rank, row);
            }
        }
    }

    /** Brings each rule's budgets up to the last edge, whether that was for it or not. */
    public void settleBudgets() {
        for (RunningRule rule : rules) {
            rule.catchUp(edgeCount);
        }
    }

    private void enqueue(RunningRule rule) {
        OptionalLong expiry =
                rule.queued ? OptionalLong.empty() : rule.matcher().nextExpiry();
        if (expiry.isPresent()) {
            rule.nextExpiry = expiry.getAsLong();
            rule.queued = true;
            expiries.add(rule);
        }
    }

    /** Lets whichever rule has the next expiry go on, until the next is after a time. */
    public void advanceTo(long time) {
        clock = Math.max(clock, time);
        while (!expiries.isEmpty() && expiries.element().nextExpiry <= time) {
            RunningRule first = expiries.remove();
            long due = first.nextExpiry;
            first.queued = false;
            first.catchUp(edgeCount);
            if (ordersExpiries) {
                expireInTurn(first, due);
            } else {
                first.expireThrough(time);
            }
            enqueue(first);
            if (!decisions.isEmpty() && (expiries.isEmpty() || expiries.element().nextExpiry > due)) {
                decisions.forEach(Runnable::run);
                decisions.clear();
            }
        }
    }

    private void expireInTurn(RunningRule rule, long time) {
        rule.divertEventsTo(event -> {
            if (Phase.of(event) == Phase.DECISION) {
                decisions.add(() -> rule.listener().event(event));
            } else {
                rule.listener().event(event);
            }
        });
        rule.expireThrough(time);
        rule.divertEventsTo(null);
    }

    /** Ends the stream where the clock is: what that has not decided is no match, and every live match expires. */
    public void finish() {
        advanceTo(clock);
        for (RunningRule rule : rules) {
            rule.matcher().endInput();
        }
        if (ordersExpiries) {
            advanceTo(Long.MAX_VALUE);
        }
        for (RunningRule rule : rules) {
            rule.matcher().finish();
        }
    }

    /** Any thread may call this. */
    public void stop() {
        for (RunningRule rule : rules) {
            rule.stop();
        }
    }
}
