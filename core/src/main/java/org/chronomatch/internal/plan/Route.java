package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * The queries of a plan, if they are paths of different lengths: in each, every edge starts where the one before it has ended, and is
 * later. It does not matter whether a hop is written as an edge or as a part of a path. A route that ends where it starts is a cycle.
 */
public final class Route {
    /** The two edges of a {@link #step}. */
    public static final int EARLIER_HOP = 1;

    public static final int LATER_HOP = 2;

    /** A shorter path has too few lengths and dead ends to pay for a search of its own. */
    private static final int LEAST_HOPS = 7;

    /** One edge of a query, and the side at which the route enters it. */
    public record Hop(int edge, int tailSide, int kind) {
        /** The list that has its candidates at their tails. That at their heads is {@code lane() ^ 1}. */
        public int lane() {
            return 2 * kind + tailSide;
        }
    }

    /** The query vertices at its two ends. */
    public final int origin;

    public final int destination;

    private final List<List<Hop>> hopsOfQuery;
    private final int[] lanes;
    private final @Nullable Query step;

    private final long possibleQueries;

    private Route(Plan plan, int origin, List<List<Hop>> hopsOfQuery) {
        this.origin = origin;
        this.hopsOfQuery = hopsOfQuery;
        int longest = longestOf(plan.queries());
        Hop last = lastHop(longest);
        destination = plan.queries().get(longest).end(last.edge(), last.tailSide() ^ 1);
        possibleQueries = IntStream.range(0, hopsOfQuery.size())
                .filter(plan::canMatch)
                .mapToLong(query -> 1L << query)
                .sum();
        Query anyTwoHops = plan.anyTwoHops();
        lanes = anyTwoHops != null
                ? new int[] {anyTwoHops.lane(EARLIER_HOP, Query.SOURCE)}
                : hopsOfQuery.stream()
                        .flatMap(List::stream)
                        .mapToInt(Hop::lane)
                        .distinct()
                        .toArray();
        step = anyTwoHops != null && anyTwoHops.tiedEdges() != 0 ? anyTwoHops : null;
    }

    /** Whether a pattern has several lengths, and so many hops that it is a route if it has the shape of one. */
    static boolean isLongEnough(TemporalPattern pattern) {
        return pattern.edges().stream().anyMatch(edge -> edge.minHops() < edge.maxHops())
                && pattern.edges().stream().mapToLong(PatternEdge::maxHops).sum() >= LEAST_HOPS;
    }

    /** Null if the queries are no such paths, or too short. */
    static @Nullable Route of(Plan plan) {
        List<Query> queries = plan.queries();
        Query longest = queries.get(longestOf(queries));
        if (!isLongEnough(plan.pattern())
                || queries.size() == 1
                || queries.size() > Long.SIZE
                || longest.sharesVertices()) {
            return null;
        }
        int first = Bits.first(longest.order().minimal());
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            int origin = longest.end(first, side);
            if (origin >= plan.pattern().vertices().size()) {
                // It is inside a path, and has another number in each query.
                continue;
            }
            List<List<Hop>> hops =
                    queries.stream().map(query -> hopsFrom(origin, query)).toList();
            if (hops.stream().noneMatch(List::isEmpty)) {
                return new Route(plan, origin, hops);
            }
        }
        return null;
    }

    private static int longestOf(List<Query> queries) {
        return IntStream.range(0, queries.size())
                .boxed()
                .max(Comparator.comparingInt(query -> queries.get(query).edgeCount()))
                .orElseThrow();
    }

    /** The edges of a query in order of time; none unless they lead from a vertex to ever new ones, or last back to it. */
    private static List<Hop> hopsFrom(int origin, Query query) {
        List<Hop> hops = new ArrayList<>();
        BitSet visited = new BitSet();
        int vertex = origin;
        for (long next = query.order().minimal();
                next != 0;
                next = query.order().justLater(Bits.first(next))) {
            int edge = Bits.first(next);
            if (!Bits.atMostOne(next) || visited.get(vertex) || !Bits.has(query.incident(vertex), edge)) {
                return List.of();
            }
            visited.set(vertex);
            hops.add(new Hop(edge, query.sideOf(edge, vertex), query.kind(edge)));
            vertex = query.end(edge, query.sideOf(edge, vertex) ^ 1);
        }
        return vertex == origin || !visited.get(vertex) ? hops : List.of();
    }

    public boolean isCycle() {
        return origin == destination;
    }

    /** Those of a query, in order of time. */
    public List<Hop> hops(int query) {
        return hopsOfQuery.get(query);
    }

    public Hop lastHop(int query) {
        return hops(query).get(hops(query).size() - 1);
    }

    /** The queries that no condition on lengths rules out, as a mask. */
    public long possibleQueries() {
        return possibleQueries;
    }

    public int mostHops() {
        return hopsOfQuery.stream().mapToInt(List::size).max().orElseThrow();
    }

    /** Some lists that between them have the candidates of every hop, at their tails. */
    public int[] lanes() {
        return lanes;
    }

    /**
     * What any two hops in a row have to meet, as a query of {@link #EARLIER_HOP} and {@link #LATER_HOP}; null if that is only their order.
     */
    public @Nullable Query step() {
        return step;
    }
}
