package org.chronomatch.internal.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.window.Window;

/**
 * Finds the newest edges in a group's matches without listing those, which may be a product of long lists. For each query
 * edge, one projection finds the pairs of vertices that it can join. Between each pair, only the parallel edges that are new
 * enough to be among those wanted are then sought, one search for each.
 */
final class EvidenceSearch {
    private record Pair(int source, int target) {}

    /** A match has had the query edge between a pair, at a position. */
    private record Seen(int query, int edge, Pair pair, int position) {}

    private record Range(int low, int high) {}

    private final Plan plan;
    private final Window window;
    private final FilterSwitch[] filters;
    private final Searcher searcher;

    // The present request.
    private final TreeSet<Integer> newest = new TreeSet<>();
    private GroupKey group = new GroupKey(0);
    private Range live = new Range(0, 0);
    private int wanted;

    EvidenceSearch(Engine.Parts parts, Searcher searcher) {
        plan = parts.plan();
        window = parts.window();
        filters = parts.filters();
        this.searcher = searcher;
    }

    /** Up to so many edges of a group of vertices, among some positions. */
    Evidence of(GroupKey vertices, int low, int high, int limit) {
        if (limit == 0) {
            return Evidence.NONE;
        }
        group = vertices;
        live = new Range(low, high);
        wanted = limit + 1;
        newest.clear();
        List<Seen> pairs = new ArrayList<>();
        for (int query = 0; query < filters.length; query++) {
            for (int edge = 0; edge < plan.queries().get(query).edgeCount(); edge++) {
                findPairs(query, edge, pairs);
            }
        }
        pairs.forEach(this::findParallel);
        return Evidence.of(newest.descendingSet().stream().map(window::edge), limit);
    }

    private void keep(int position) {
        newest.add(position);
        if (newest.size() > wanted) {
            newest.pollFirst();
        }
    }

    /** The first position that could still be among those wanted. */
    private int floor() {
        return newest.size() < wanted ? live.low() : newest.first() + 1;
    }

    private PartialMatch begin(int query) {
        searcher.workspace.begin(query, filters[query].filter(), live.low(), live.high());
        GroupCounter.bind(group, plan, searcher.workspace.match());
        return searcher.workspace.match();
    }

    private void findPairs(int query, int edge, List<Seen> pairs) {
        Query graph = begin(query).query();
        int[] ends = {graph.end(edge, Query.SOURCE), graph.end(edge, Query.TARGET)};
        Set<Pair> known = new HashSet<>();
        searcher.workspace.ranges().setRange(0, edge, floor(), live.high());
        searcher.backtracker.project(new Projection() {
            @Override
            public int[] vertices() {
                return ends;
            }

            @Override
            public boolean wantsFew() {
                return false;
            }

            @Override
            public boolean wants(PartialMatch match) {
                return !known.contains(pairOf(match));
            }

            @Override
            public boolean visit(PartialMatch match) {
                known.add(pairOf(match));
                pairs.add(new Seen(query, edge, pairOf(match), match.position(edge)));
                keep(match.position(edge));
                return true;
            }

            private Pair pairOf(PartialMatch match) {
                return new Pair(match.image(ends[0]), match.image(ends[1]));
            }
        });
    }

    private void findParallel(Seen seen) {
        Deque<Range> open = new ArrayDeque<>(
                List.of(new Range(seen.position() + 1, live.high()), new Range(live.low(), seen.position())));
        while (!open.isEmpty()) {
            Range range = open.pop();
            int low = Math.max(range.low(), floor());
            int position = low < range.high() ? findOne(seen, low, range.high()) : -1;
            if (position >= 0) {
                keep(position);
                open.push(new Range(low, position));
                open.push(new Range(position + 1, range.high()));
            }
        }
    }

    /** The position of the query edge in some match that has it between the pair and within a range; -1 if there is none. */
    private int findOne(Seen seen, int low, int high) {
        PartialMatch match = begin(seen.query());
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            int vertex = match.query().end(seen.edge(), side);
            if (!match.isBound(vertex)) {
                match.bind(
                        vertex,
                        side == Query.SOURCE
                                ? seen.pair().source()
                                : seen.pair().target());
            }
        }
        searcher.workspace.ranges().setRange(0, seen.edge(), low, high);
        int[] position = {-1};
        searcher.backtracker.listFirst(found -> {
            position[0] = found.position(seen.edge());
            return false;
        });
        return position[0];
    }
}
