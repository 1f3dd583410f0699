package org.chronomatch.internal.engine;

import java.util.Arrays;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tally;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/**
 * The searches that are waiting, in the order of their events. Each starts from one role of an arriving or expiring
 * edge. An arriving edge is the newest of its matches, so it can only play a query edge that nothing has to follow; an
 * expiring edge, only one that nothing has to precede. No match is found twice, and no search depends on another.
 */
final class Agenda {
    private static final int QUERY = 0;
    private static final int EDGE = 1;
    private static final int POSITION = 2;
    private static final int REVERSED = 3;
    private static final int LOW = 4;
    private static final int HIGH = 5;
    private static final int FIELDS = 6;

    private final Window window;
    private final FilterSwitch[] filters;
    private final Tally tally;

    /** Triples of a query, an edge and its kind. */
    private final int[] newestEdges;

    private final int[] oldestEdges;
    private int[] searches = new int[16 * FIELDS];
    private int size;

    Agenda(Plan plan, Window window, FilterSwitch[] filters, Tally tally) {
        this.window = window;
        this.filters = filters;
        this.tally = tally;
        newestEdges = extremeEdges(plan, true);
        oldestEdges = extremeEdges(plan, false);
    }

    private static int[] extremeEdges(Plan plan, boolean newest) {
        int[] triples = new int[3 * plan.queries().size() * plan.maxEdges()];
        int length = 0;
        for (int index = 0; index < plan.queries().size(); index++) {
            Query query = plan.queries().get(index);
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                if ((newest ? query.order().later(edge) : query.order().earlier(edge)) == 0) {
                    triples[length++] = index;
                    triples[length++] = edge;
                    triples[length++] = query.kind(edge);
                }
            }
        }
        return Arrays.copyOf(triples, length);
    }

    void addArrival(int position, int liveStart) {
        add(newestEdges, position, liveStart, position);
    }

    void addExpiry(int position) {
        add(oldestEdges, position, position + 1, window.end());
    }

    private void add(int[] triples, int position, int low, int high) {
        for (int i = 0; i < triples.length; i += 3) {
            for (int reversed = 0; reversed <= 1; reversed++) {
                if (window.hasRole(position, triples[i + 2], reversed == 1)) {
                    if (size * FIELDS == searches.length) {
                        searches = Arrays.copyOf(searches, Window.arraySize(2L * searches.length));
                    }
                    int search = size++ * FIELDS;
                    searches[search + QUERY] = triples[i];
                    searches[search + EDGE] = triples[i + 1];
                    searches[search + POSITION] = position;
                    searches[search + REVERSED] = reversed;
                    searches[search + LOW] = low;
                    searches[search + HIGH] = high;
                    tally.add(Statistic.SEARCHES, 1);
                }
            }
        }
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    int query(int search) {
        return searches[search * FIELDS + QUERY];
    }

    int edge(int search) {
        return searches[search * FIELDS + EDGE];
    }

    boolean isArrival(int search) {
        return searches[search * FIELDS + POSITION] == searches[search * FIELDS + HIGH];
    }

    /** Begins a search in a workspace; false if the filter says that it would find nothing. */
    boolean begin(int search, Workspace workspace) {
        int at = search * FIELDS;
        workspace.begin(query(search), filters[query(search)].filter(), searches[at + LOW], searches[at + HIGH]);
        return workspace.seed(edge(search), searches[at + POSITION], searches[at + REVERSED] == 1);
    }
}
