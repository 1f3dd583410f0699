package org.chronomatch.internal.plan;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A query whose edges point along one order of its vertices: the paper's query DAG (Algorithm 2). These directions have
 * nothing to do with those of the query's own edges. Self-loops are not part of it.
 */
public final class QueryDag {
    private final Query query;
    private final int[] vertices;
    private final long[] parentEdges;
    private final long[] childEdges;
    private final long[] ancestors;
    private final long[] descendants;
    private final int[] parentSide;

    private QueryDag(Query query, int[] vertices) {
        this.query = query;
        this.vertices = vertices;
        parentEdges = new long[query.vertexCount()];
        childEdges = new long[query.vertexCount()];
        ancestors = new long[query.vertexCount()];
        descendants = new long[query.vertexCount()];
        parentSide = new int[query.edgeCount()];
        long begun = 0;
        for (int vertex : vertices) {
            parentEdges[vertex] = links(query, vertex) & begun;
            childEdges[vertex] = links(query, vertex) & ~begun;
            begun |= childEdges[vertex];
            for (long rest = childEdges[vertex]; rest != 0; rest &= rest - 1) {
                parentSide[Bits.first(rest)] = query.sideOf(Bits.first(rest), vertex);
            }
            ancestors[vertex] = ancestorsThrough(query, vertex, parentEdges[vertex], ancestors);
        }
        for (int i = vertices.length - 1; i >= 0; i--) {
            descendants[vertices[i]] = ancestorsThrough(query, vertices[i], childEdges[vertices[i]], descendants);
        }
    }

    /** The DAG in which every edge leads from a vertex to one later in the list. */
    public static QueryDag inOrder(Query query, int... vertices) {
        return new QueryDag(query, vertices.clone());
    }

    /** The greedy DAG with the highest score over all roots; among equals, the tallest (Algorithm 1, lines 1 to 6). */
    public static QueryDag best(Query query) {
        QueryDag best = greedy(query, 0);
        for (int root = 1; root < query.vertexCount(); root++) {
            QueryDag dag = greedy(query, root);
            if (dag.score() > best.score() || (dag.score() == best.score() && dag.height() > best.height())) {
                best = dag;
            }
        }
        return best;
    }

    /**
     * BuildDAG: always takes next the vertex that adds the most temporal ancestors, and of equals the first met. A vertex
     * gets no credit for an edge to one that has waited longer, which is likely to become its parent.
     */
    public static QueryDag greedy(Query query, int root) {
        int[] order = new int[query.vertexCount()];
        long[] ancestors = new long[order.length];
        Set<Integer> candidates = new LinkedHashSet<>(List.of(root));
        long begun = 0;
        for (int placed = 0; placed < order.length; placed++) {
            int bestScore = -1;
            long spokenFor = begun;
            for (int vertex : candidates) {
                ancestors[vertex] = ancestorsThrough(query, vertex, links(query, vertex) & begun, ancestors);
                int score = relatedPairs(query, ancestors[vertex], links(query, vertex) & ~spokenFor);
                spokenFor |= links(query, vertex);
                if (score > bestScore) {
                    bestScore = score;
                    order[placed] = vertex;
                }
            }
            int chosen = order[placed];
            candidates.remove(chosen);
            for (long rest = links(query, chosen) & ~begun; rest != 0; rest &= rest - 1) {
                candidates.add(otherEnd(query, Bits.first(rest), chosen));
            }
            begun |= links(query, chosen);
        }
        return new QueryDag(query, order);
    }

    private static long links(Query query, int vertex) {
        return query.edgesAt(vertex, Query.SOURCE) ^ query.edgesAt(vertex, Query.TARGET);
    }

    private static int otherEnd(Query query, int edge, int vertex) {
        return query.end(edge, query.sideOf(edge, vertex) ^ 1);
    }

    private static long ancestorsThrough(Query query, int vertex, long edges, long[] ancestors) {
        long all = edges;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            all |= ancestors[otherEnd(query, Bits.first(rest), vertex)];
        }
        return all;
    }

    private static int relatedPairs(Query query, long ancestors, long edges) {
        int pairs = 0;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            pairs += Long.bitCount(query.order().related(Bits.first(rest)) & ancestors);
        }
        return pairs;
    }

    /** The same DAG with every edge turned round. */
    public QueryDag reversed() {
        int[] backwards = new int[vertices.length];
        for (int i = 0; i < vertices.length; i++) {
            backwards[i] = vertices[vertices.length - 1 - i];
        }
        return new QueryDag(query, backwards);
    }

    /** The number of pairs of edges in which one is a temporal ancestor of the other. */
    public int score() {
        int score = 0;
        for (int vertex : vertices) {
            score += relatedPairs(query, ancestors[vertex], childEdges[vertex]);
        }
        return score;
    }

    private int height() {
        int[] depth = new int[vertices.length];
        int height = 0;
        for (int vertex : vertices) {
            for (long rest = parentEdges[vertex]; rest != 0; rest &= rest - 1) {
                int through = depth[parent(Bits.first(rest))] + 1;
                depth[vertex] = depth[vertex] == 0 ? through : Math.min(depth[vertex], through);
            }
            height = Math.max(height, depth[vertex]);
        }
        return height;
    }

    public Query query() {
        return query;
    }

    /** The vertex at a place in the topological order; the root is at 0. */
    public int vertexAt(int place) {
        return vertices[place];
    }

    /** The side of a query edge at which its parent is. */
    public int parentSide(int edge) {
        return parentSide[edge];
    }

    public int parent(int edge) {
        return query.end(edge, parentSide[edge]);
    }

    public int child(int edge) {
        return query.end(edge, parentSide[edge] ^ 1);
    }

    /** The edges from a vertex's parents to it. */
    public long parentEdges(int vertex) {
        return parentEdges[vertex];
    }

    /** The edges from a vertex to its children. */
    public long childEdges(int vertex) {
        return childEdges[vertex];
    }

    /** The edges on paths that end at a vertex. */
    public long ancestors(int vertex) {
        return ancestors[vertex];
    }

    /** The edges on paths that start at a vertex: its sub-DAG. */
    public long descendants(int vertex) {
        return descendants[vertex];
    }
}
