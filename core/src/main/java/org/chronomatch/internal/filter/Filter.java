package org.chronomatch.internal.filter;

import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.QueryDag;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.window.Window;

/**
 * The paper's filter for one query: max-min timestamps on a DAG and on its reverse decide which edges are TC-matchable,
 * and those make up the candidate space. It never refuses an edge of a match that lies within the window.
 */
public final class Filter implements CandidateFilter {
    private final Query query;
    private final Window window;
    private final MaxMinTimestamps[] timestamps;
    private final CandidateSpace space;
    private final MaxMinTimestamps.Listener reviewer = this::review;
    private int layout;

    /**
     * Builds the filter for the window as it is.
     *
     * @param byTime false leaves out the timestamps, which is the paper's SymBi baseline
     */
    public Filter(QueryDag dag, Window window, boolean byTime, Statistics statistics) {
        this.window = window;
        query = dag.query();
        timestamps = byTime
                ? new MaxMinTimestamps[] {
                    new MaxMinTimestamps(dag, window, statistics),
                    new MaxMinTimestamps(dag.reversed(), window, statistics)
                }
                : new MaxMinTimestamps[0];
        space = new CandidateSpace(dag, window, statistics);
        rebuild();
    }

    /** About how many cells a filter has for each data vertex. */
    public static int width(QueryDag dag) {
        return new TimestampColumns(dag).width() + new TimestampColumns(dag.reversed()).width();
    }

    private void rebuild() {
        layout = window.layout();
        for (MaxMinTimestamps table : timestamps) {
            table.rebuild();
        }
        space.clear();
        for (int position = window.start(); position < window.end(); position++) {
            reviewRoles(position);
        }
    }

    /** Call after the window has taken an edge. */
    public void arrived(int position) {
        if (layout != window.layout()) {
            rebuild();
            return;
        }
        for (MaxMinTimestamps table : timestamps) {
            table.update(position, true, reviewer);
        }
        reviewRoles(position);
    }

    /** Call before the window drops its oldest edge. */
    public void leaving(int position) {
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            space.setCandidate(edge, position, false, false);
            space.setCandidate(edge, position, true, false);
        }
    }

    /** Call after the window has dropped it. */
    public void left(int position) {
        for (MaxMinTimestamps table : timestamps) {
            table.update(position, false, reviewer);
        }
    }

    private void reviewRoles(int position) {
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            if (!query.isLoop(edge) && window.hasRole(position, query.kind(edge), false)) {
                review(edge, position, false);
            }
            if (window.hasRole(position, query.kind(edge), true)) {
                review(edge, position, true);
            }
        }
    }

    private void review(int edge, int position, boolean reversed) {
        boolean matchable = true;
        for (MaxMinTimestamps table : timestamps) {
            matchable = matchable && table.isMatchable(edge, position, reversed);
        }
        space.setCandidate(edge, position, reversed, matchable);
    }

    @Override
    public boolean admits(int edge, int position, boolean reversed) {
        return (query.isLoop(edge) || space.isCandidate(edge, position, reversed))
                && space.isAlive(query.end(edge, Query.SOURCE), window.vertexAt(position, Query.SOURCE, reversed))
                && space.isAlive(query.end(edge, Query.TARGET), window.vertexAt(position, Query.TARGET, reversed));
    }

    /** Adds the size of the candidate space to the statistics. */
    public void sample(Statistics statistics) {
        statistics.add(Statistic.FILTER_SAMPLES, 1);
        statistics.add(Statistic.CANDIDATE_EDGES, space.candidateEdges());
        statistics.add(Statistic.CANDIDATE_VERTICES, space.alivePairs());
    }

    MaxMinTimestamps timestamps(boolean ofReverse) {
        return timestamps[ofReverse ? 1 : 0];
    }

    CandidateSpace space() {
        return space;
    }
}
