package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.Consumer;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.window.Window;

/** Answers questions about one group from the window alone, by searches that start with its vertices bound. */
final class GroupCounter implements Projection {
    private final Plan plan;
    private final Window window;
    private final FilterSwitch[] filters;
    private final Searcher searcher;
    private final int[] distinctVertex;

    /** The values of the distinct vertex that the last count met. */
    private int[] values = new int[16];

    private boolean[] met = new boolean[0];
    private int valueCount;
    private long enough;
    private int oldestWitness;

    GroupCounter(Engine.Parts parts, Searcher searcher) {
        plan = parts.plan();
        window = parts.window();
        filters = parts.filters();
        this.searcher = searcher;
        distinctVertex = new int[] {plan.distinctVertex()};
    }

    /** The group's count over the edges from a position on, or {@code enough} if it is more. */
    long count(GroupKey group, int start, long enough) {
        this.enough = enough;
        oldestWitness = plan.distinctVertex() >= 0 ? window.end() : start;
        while (valueCount > 0) {
            met[values[--valueCount]] = false;
        }
        if (met.length < window.vertexCapacity()) {
            met = new boolean[window.vertexCapacity()];
        }
        long count = 0;
        for (int query = 0; query < filters.length && count < enough; query++) {
            begin(query, group, start);
            if (plan.distinctVertex() >= 0) {
                searcher.backtracker.project(this);
                count = valueCount;
            } else if (enough == 1) {
                searcher.countByListing(1);
                count = searcher.count.saturated();
            } else {
                searcher.count(enough - count);
                BigInteger matches = searcher.count.toBigInteger().divide(searcher.repeats(query));
                count += matches.min(BigInteger.valueOf(enough - count)).longValue();
            }
            filters[query].noteDeadEnds(searcher.workspace.effort().deadEnds());
        }
        return count;
    }

    /** A position from which on the group still has the count that the last {@link #count} found. */
    int oldestWitness() {
        return oldestWitness;
    }

    /** The values of the distinct vertex that the last count met, in ascending order. */
    int[] values() {
        int[] sorted = Arrays.copyOf(values, valueCount);
        Arrays.sort(sorted);
        return sorted;
    }

    /** The last position from which on the group's count reaches a threshold, given that it does from {@code start}. */
    int lastStartThatReaches(GroupKey group, int start, long threshold) {
        int reaches = start;
        for (int fails = window.end(); fails - reaches > 1; ) {
            int middle = (reaches + fails) >>> 1;
            if (count(group, middle, threshold) == threshold) {
                reaches = middle;
            } else {
                fails = middle;
            }
        }
        return reaches;
    }

    /** Shows one match of the group. */
    void showEvidence(GroupKey group, int start, Consumer<PartialMatch> viewer) {
        boolean[] shown = {false};
        for (int query = 0; query < filters.length && !shown[0]; query++) {
            begin(query, group, start);
            searcher.backtracker.list(match -> {
                viewer.accept(match);
                shown[0] = true;
                return false;
            });
        }
    }

    private void begin(int query, GroupKey group, int start) {
        searcher.workspace.begin(query, filters[query].filter(), start, window.end());
        int[] vertices = plan.groupVertices();
        for (int i = 0; i < vertices.length; i++) {
            searcher.workspace.match().bind(vertices[i], group.vertex(i));
        }
    }

    @Override
    public int[] vertices() {
        return distinctVertex;
    }

    @Override
    public boolean wants(PartialMatch match) {
        return !met[match.image(plan.distinctVertex())];
    }

    @Override
    public boolean visit(PartialMatch match) {
        if (valueCount == values.length) {
            values = Arrays.copyOf(values, 2 * valueCount);
        }
        values[valueCount] = match.image(plan.distinctVertex());
        met[values[valueCount++]] = true;
        oldestWitness = Math.min(oldestWitness, match.oldestPosition());
        return valueCount < enough;
    }
}
