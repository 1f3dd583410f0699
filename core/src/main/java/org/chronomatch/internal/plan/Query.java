package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.condition.Term;
import org.jspecify.annotations.Nullable;

/**
 * The paper's temporal query graph: a pattern with a fixed length for each of its paths. The pattern's own vertices
 * keep their numbers in every query; those inside paths come after them.
 */
public final class Query {
    /** The side of an edge at which it starts. The other side is {@code side ^ 1}. */
    public static final int SOURCE = 0;

    public static final int TARGET = 1;

    /**
     * An edge of a query. Edges of one kind pass the same tests, and so share neighbour lists.
     *
     * @param predecessors the earlier edges at its ends for which a data edge must have candidates, or not get its role
     */
    public record Arc(String name, int source, int target, boolean directed, int kind, long predecessors) {}

    /**
     * A condition on several edges.
     *
     * @param lookedUp those of its edges that it gives a look-up
     * @param equated the two values that it equates, if that is all that it does and each is a column; else none
     */
    public record Condition(Term term, long edges, long lookedUp, List<ColumnRef> equated) {
        /** The equated value that is one edge's, or the one that is not. */
        public ColumnRef cell(int edge, boolean own) {
            return equated.get((equated.get(0).slot() == edge) == own ? 0 : 1);
        }
    }

    /** {@code time(to) - time(from) >= atLeast}. */
    public record Lag(int from, int to, long atLeast) {}

    private final List<String> vertexNames;
    private final List<Arc> arcs;
    private final TemporalOrder order;
    private final int[] ends;
    private final int[] kinds;
    private final long[] edgesAtSide;
    private final long[] siblings;
    private final long[] tied;
    private final Condition[][] conditions;
    private final Lag[][] lags;
    private final long[] innerAtSide = new long[2];
    private final List<List<Lookup>> lookups;
    private final @Nullable AccessPath[] exclusions;
    private final long[] partners;
    private final List<Condition> allConditions;
    private final List<Lag> allLags;
    private final long allEdges;
    private final boolean sharesVertices;
    private long tiedEdges;
    private long joinedEdges;

    Query(
            List<String> vertexNames,
            List<Arc> arcs,
            TemporalOrder order,
            List<Condition> conditions,
            List<Lag> lags,
            List<List<Lookup>> lookups,
            boolean sharesVertices,
            long allEdges) {
        this.sharesVertices = sharesVertices;
        this.allEdges = allEdges;
        allConditions = conditions;
        allLags = lags;
        this.vertexNames = List.copyOf(vertexNames);
        this.arcs = List.copyOf(arcs);
        this.order = order;
        int size = arcs.size();
        ends = new int[2 * size];
        kinds = new int[size];
        edgesAtSide = new long[2 * vertexNames.size()];
        for (int edge = 0; edge < size; edge++) {
            Arc arc = arcs.get(edge);
            kinds[edge] = arc.kind();
            ends[2 * edge + SOURCE] = arc.source();
            ends[2 * edge + TARGET] = arc.target();
            edgesAtSide[2 * arc.source() + SOURCE] |= 1L << edge & allEdges;
            edgesAtSide[2 * arc.target() + TARGET] |= 1L << edge & allEdges;
        }
        siblings = new long[size];
        tied = new long[size];
        this.conditions = new Condition[size][];
        this.lags = new Lag[size][];
        this.lookups = lookups;
        exclusions = new AccessPath[size];
        partners = new long[size];
        for (int edge = 0; edge < size; edge++) {
            siblings[edge] = findSiblings(edge);
            partners[edge] = Lookup.partnersOf(lookups.get(edge));
            joinedEdges |= partners[edge] != 0 ? 1L << edge : 0;
            tie(edge);
            for (int side = SOURCE; side <= TARGET; side++) {
                innerAtSide[side] |= Bits.atMostOne(incident(end(edge, side))) ? 0 : 1L << edge;
            }
        }
    }

    /** A part of this query, in which the vertices and edges keep their numbers. */
    public Query restrictedTo(long edges) {
        return new Query(vertexNames, arcs, order, allConditions, allLags, lookups, sharesVertices, edges);
    }

    private long findSiblings(int edge) {
        int source = end(edge, SOURCE);
        int target = end(edge, TARGET);
        long found = sharesVertices ? allEdges() : edgesAt(source, SOURCE) & edgesAt(target, TARGET);
        for (long rest = edgesAt(source, TARGET) & edgesAt(target, SOURCE); rest != 0; rest &= rest - 1) {
            if (!arc(edge).directed() || !arc(Bits.first(rest)).directed()) {
                found |= Long.lowestOneBit(rest);
            }
        }
        return Bits.without(found, edge) & ~order.related(edge);
    }

    private void tie(int edge) {
        List<Condition> ownConditions = new ArrayList<>();
        for (Condition condition : allConditions) {
            if (Bits.has(condition.edges(), edge)) {
                ownConditions.add(condition);
                tied[edge] |= condition.edges();
            }
        }
        List<Lag> ownLags = new ArrayList<>();
        for (Lag lag : allLags) {
            if (lag.from() == edge || lag.to() == edge) {
                ownLags.add(lag);
                tied[edge] |= 1L << lag.from() | 1L << lag.to();
            }
        }
        tied[edge] = Bits.without(tied[edge] | partners[edge], edge);
        tiedEdges |= tied[edge];
        for (AccessPath path : accessPaths(edge)) {
            path.complete(ownConditions);
            exclusions[edge] = path.kind() == AccessPath.Kind.EXCLUSION && ownConditions.size() == 1 ? path : null;
        }
        conditions[edge] = ownConditions.toArray(new Condition[0]);
        lags[edge] = ownLags.toArray(new Lag[0]);
    }

    /** Whether several of its vertices may be bound to one data vertex. */
    public boolean sharesVertices() {
        return sharesVertices;
    }

    /** Those of all its conditions. */
    public List<Term> terms() {
        return allConditions.stream().map(Condition::term).toList();
    }

    public int vertexCount() {
        return edgesAtSide.length / 2;
    }

    public int edgeCount() {
        return kinds.length;
    }

    /** How many hops a path of the pattern has in it. */
    public int hopsOf(String path) {
        int hops = 0;
        for (Arc arc : arcs) {
            hops += arc.name().equals(Hops.name(path, hops)) ? 1 : 0;
        }
        return hops;
    }

    public long allEdges() {
        return allEdges;
    }

    public String vertexName(int vertex) {
        return vertexNames.get(vertex);
    }

    public Arc arc(int edge) {
        return arcs.get(edge);
    }

    public TemporalOrder order() {
        return order;
    }

    public int kind(int edge) {
        return kinds[edge];
    }

    /** The kinds of some edges, as a mask. */
    long kindsOf(long edges) {
        long found = 0;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            found |= 1L << kinds[Bits.first(rest)];
        }
        return found;
    }

    /** The vertex at one side of an edge. */
    public int end(int edge, int side) {
        return ends[2 * edge + side];
    }

    /** The side of an edge at which one of its vertices is. */
    public int sideOf(int edge, int vertex) {
        return ends[2 * edge] == vertex ? SOURCE : TARGET;
    }

    public boolean isLoop(int edge) {
        return end(edge, SOURCE) == end(edge, TARGET);
    }

    /** The neighbour list that holds an edge's candidates as seen from one of its sides. */
    public int lane(int edge, int side) {
        return 2 * kinds[edge] + side;
    }

    /** The edges that have a vertex at the given side. */
    public long edgesAt(int vertex, int side) {
        return edgesAtSide[2 * vertex + side];
    }

    public long incident(int vertex) {
        return edgesAt(vertex, SOURCE) | edgesAt(vertex, TARGET);
    }

    /** The edges whose vertex at the given side is no leaf. */
    public long innerAt(int side) {
        return innerAtSide[side];
    }

    /** The edges that could take the same data edge as this one: parallel to it, and not ordered against it. */
    public long siblings(int edge) {
        return siblings[edge];
    }

    /** The edges that share a condition or a lag with this one, or must have a value equal to its own. */
    public long tied(int edge) {
        return tied[edge];
    }

    /** The edges that are tied to any other. */
    public long tiedEdges() {
        return tiedEdges;
    }

    public Condition[] conditions(int edge) {
        return conditions[edge];
    }

    /** Whether a condition reads an edge and any of some others. A lag is none. */
    public boolean hasConditionWith(int edge, long others) {
        for (Condition condition : conditions[edge]) {
            if ((condition.edges() & others) != 0) {
                return true;
            }
        }
        return false;
    }

    public List<Lookup> lookups(int edge) {
        return lookups.get(edge);
    }

    /** Those of all its look-ups. */
    public List<AccessPath> accessPaths(int edge) {
        List<AccessPath> paths = new ArrayList<>();
        for (Lookup lookup : lookups.get(edge)) {
            for (Lookup.Branch branch : lookup.branches()) {
                paths.addAll(branch.paths());
            }
        }
        return paths;
    }

    /** The path for the value that an edge must not have, if that is its only condition. */
    public @Nullable AccessPath exclusion(int edge) {
        return exclusions[edge];
    }

    /** The edges by whose values this one can be looked up. */
    public long partners(int edge) {
        return partners[edge];
    }

    /** The edges that have an access path. */
    public long joinedEdges() {
        return joinedEdges;
    }

    /** The other edges at its ends. */
    public long adjacent(int edge) {
        return Bits.without(incident(end(edge, SOURCE)) | incident(end(edge, TARGET)), edge);
    }

    /** An edge and the earlier edges that hang together with it. When it arrives, all their candidates are there already. */
    public long upstream(int edge) {
        long reached = 1L << edge;
        for (long visited = 0; visited != reached; ) {
            int next = Bits.first(reached & ~visited);
            visited |= 1L << next;
            reached |= adjacent(next) & order.earlier(edge);
        }
        return reached;
    }

    public Lag[] lags(int edge) {
        return lags[edge];
    }
}
