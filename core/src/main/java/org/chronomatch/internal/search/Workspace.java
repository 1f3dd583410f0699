package org.chronomatch.internal.search;

import org.chronomatch.internal.filter.CandidateFilter;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** All that a search changes, on one thread. It is begun here, and then run by a backtracker or a counter. */
public final class Workspace {
    public final Effort effort;
    final Plan plan;
    final Window window;
    final Tuning tuning;
    final PartialMatch match;
    final Ranges ranges;
    final IndexSelector selector;
    final Lookups lookups;
    final Candidates candidates;
    private final SubqueryResults subqueries;
    private int queryIndex;

    public Workspace(Plan plan, Window window, Tuning tuning, Effort effort, SubqueryResults subqueries) {
        this.subqueries = subqueries;
        this.plan = plan;
        this.window = window;
        this.tuning = tuning;
        this.effort = effort;
        match = newMatch();
        ranges = new Ranges(match, window, plan.maxEdges());
        selector = new IndexSelector(match, ranges, window.values());
        lookups = new Lookups(this);
        candidates = new Candidates(this);
    }

    /** An empty match on the same window. */
    public PartialMatch newMatch() {
        return new PartialMatch(plan, window, subqueries);
    }

    /** One for another thread, on the same window. */
    public Workspace forHelper() {
        return new Workspace(plan, window, tuning, effort.forHelper(), subqueries);
    }

    /** One for searches that run between or within this one's, and are charged to it. */
    public Workspace nested() {
        return new Workspace(plan, window, tuning, effort.nested(), subqueries);
    }

    /** Begins a search with nothing bound, for edges at positions from {@code low} up to {@code high}. */
    public void begin(int query, @Nullable CandidateFilter filter, int low, int high) {
        queryIndex = query;
        begin(plan.queries().get(query), filter, low, high);
    }

    /** The same for a query that is made from one of the plan's. */
    public void begin(Query query, @Nullable CandidateFilter filter, int low, int high) {
        match.reset(query);
        ranges.reset(low, high);
        candidates.reset(filter);
        lookups.prune(null);
        effort.reset();
    }

    /** Maps the first edge; false if it is sure to be in no match, or begins a sequence that ends out of range. */
    public boolean seed(int edge, int position, boolean reversed) {
        return match.seed(edge, position, reversed)
                && (window.sequences() == null
                        || edge > 0
                        || match.newestPosition() < Math.max(position + 1, ranges.high(0, edge)))
                && candidates.admitsSeed(edge, position);
    }

    public int queryIndex() {
        return queryIndex;
    }
}
