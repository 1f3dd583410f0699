package org.chronomatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.PartialMatch;

/** The data vertices and edges that a pattern's names stand for. Immutable. */
public final class Match {
    private final List<String> vertexNames;
    private final Query query;
    private final Edge[] edges;
    private final long reversed;

    Match(List<String> vertexNames, PartialMatch match) {
        this.vertexNames = vertexNames;
        query = match.query();
        edges = new Edge[query.edgeCount()];
        long turned = 0;
        for (int edge = 0; edge < edges.length; edge++) {
            edges[edge] = match.edge(edge);
            turned |= match.isReversed(edge) ? 1L << edge : 0;
        }
        reversed = turned;
    }

    /**
     * The data vertex for a pattern vertex, as the first of its edges describes it.
     *
     * @throws IllegalArgumentException if the pattern has no such vertex
     */
    public Vertex vertex(String name) {
        int vertex = vertexNames.indexOf(name);
        if (vertex < 0) {
            throw new IllegalArgumentException("no vertex '" + name + "' among " + vertexNames);
        }
        return vertexAt(vertex);
    }

    private Vertex vertexAt(int vertex) {
        int edge = Bits.first(query.incident(vertex));
        boolean atSource = (query.sideOf(edge, vertex) == Query.SOURCE) != Bits.has(reversed, edge);
        return atSource ? edges[edge].source() : edges[edge].target();
    }

    /**
     * The data edge for a pattern edge, or for a hop of a path such as {@code p[0]}.
     *
     * @throws IllegalArgumentException if the match has no such edge
     */
    public Edge edge(String name) {
        for (int edge = 0; edge < edges.length; edge++) {
            if (query.arc(edge).name().equals(name)) {
                return edges[edge];
            }
        }
        throw new IllegalArgumentException("no edge '" + name + "' among " + edges().keySet());
    }

    /** The pattern's vertices by name, in the pattern's order. Those inside a path show in its edges. */
    public Map<String, Vertex> vertices() {
        Map<String, Vertex> vertices = new LinkedHashMap<>();
        for (int vertex = 0; vertex < vertexNames.size(); vertex++) {
            vertices.put(vertexNames.get(vertex), vertexAt(vertex));
        }
        return Collections.unmodifiableMap(vertices);
    }

    /** The pattern's edges by name, in the pattern's order, with one entry for each hop of a path. */
    public Map<String, Edge> edges() {
        Map<String, Edge> byName = new LinkedHashMap<>();
        for (int edge = 0; edge < edges.length; edge++) {
            byName.put(query.arc(edge).name(), edges[edge]);
        }
        return Collections.unmodifiableMap(byName);
    }

    /** The time of the oldest edge. */
    public long oldestTime() {
        long oldest = Long.MAX_VALUE;
        for (Edge edge : edges) {
            oldest = Math.min(oldest, edge.time());
        }
        return oldest;
    }

    /** The time of the newest edge. */
    public long newestTime() {
        long newest = Long.MIN_VALUE;
        for (Edge edge : edges) {
            newest = Math.max(newest, edge.time());
        }
        return newest;
    }

    @Override
    public String toString() {
        return edges().toString();
    }
}
