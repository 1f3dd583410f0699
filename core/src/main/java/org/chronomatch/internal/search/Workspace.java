package org.chronomatch.internal.search;

import java.util.concurrent.atomic.AtomicBoolean;
import org.chronomatch.internal.filter.Filter;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** All that one thread's searches change. A search is begun here, and then run by a backtracker or a counter. */
public final class Workspace {
    private final Plan plan;
    private final Window window;
    private final Tuning tuning;
    private final Statistics statistics;
    private final Effort effort;
    private final PartialMatch match;
    private final Ranges ranges;
    private final Lookups lookups;
    private final RareValues rareValues;
    private final Candidates candidates;
    private int queryIndex;

    public Workspace(Plan plan, Window window, Tuning tuning, AtomicBoolean stopped, Runnable onLongRun) {
        this(plan, window, tuning, new Effort(new Statistics(), tuning.stepsPerPoll(), stopped, onLongRun));
    }

    private Workspace(Plan plan, Window window, Tuning tuning, Effort effort) {
        this.plan = plan;
        this.window = window;
        this.tuning = tuning;
        this.effort = effort;
        statistics = effort.statistics();
        match = new PartialMatch(plan, window);
        ranges = new Ranges(match, window, plan.maxEdges());
        IndexSelector selector = new IndexSelector(match, ranges, window.values());
        lookups = new Lookups(match, ranges, selector, window.values(), tuning, effort);
        candidates = new Candidates(match, ranges, lookups, window, tuning, effort);
        rareValues = new RareValues(match, ranges, selector, candidates, tuning, statistics);
    }

    /** Begins a search with nothing bound, for edges at positions from {@code low} up to {@code high}. */
    public void begin(int query, @Nullable Filter filter, int low, int high) {
        queryIndex = query;
        match.reset(plan.queries().get(query));
        ranges.reset(low, high);
        candidates.reset(filter);
        lookups.prune(null);
        effort.reset();
    }

    /** A workspace for searches inside this one's, which are charged to it and halt with it. */
    Workspace nested() {
        return new Workspace(plan, window, tuning, effort);
    }

    /** Begins such a search, with nothing bound and no ranges. */
    void beginNested(Query query) {
        match.reset(query);
        candidates.reset(null);
    }

    /** Maps the first edge; false if the filter refuses it. */
    public boolean seed(int edge, int position, boolean reversed) {
        match.seed(edge, position, reversed);
        return candidates.admitsSeed(edge, position);
    }

    public Plan plan() {
        return plan;
    }

    public int queryIndex() {
        return queryIndex;
    }

    public Window window() {
        return window;
    }

    public Tuning tuning() {
        return tuning;
    }

    public Statistics statistics() {
        return statistics;
    }

    public Effort effort() {
        return effort;
    }

    public PartialMatch match() {
        return match;
    }

    public Ranges ranges() {
        return ranges;
    }

    Lookups lookups() {
        return lookups;
    }

    public RareValues rareValues() {
        return rareValues;
    }

    public Candidates candidates() {
        return candidates;
    }
}
