package org.chronomatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.column.MatchedEdges;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/** The data vertices and edges that a pattern's names stand for. Immutable. */
public final class Match {

    private final MatchedEdges edges;

    Match(MatchedEdges edges) {
        this.edges = edges;
    }

    /**
     * The data vertex for a pattern vertex, as the first of its edges describes it.
     *
     * @throws IllegalArgumentException if the pattern has no such vertex
     */
    public Vertex vertex(String name) {
        List<String> vertexNames = edges.names().vertices();
        int vertex = vertexNames.indexOf(name);
        if (vertex < 0) {
            throw new IllegalArgumentException("no vertex '" + name + "' among " + vertexNames);
        }
        return edges.vertex(vertex);
    }

    /**
     * The data edge for a pattern edge, or for a hop of a path such as {@code p[0]}.
     *
     * @throws IllegalArgumentException if the match has no such edge
     */
    public Edge edge(String name) {
        Edge edge = edges.get(name);
        if (edge == null) {
            throw new IllegalArgumentException(
                    "no edge '" + name + "' among " + edges.names().edges());
        }
        return edge;
    }

    /** The pattern's vertices by name, in the pattern's order. Those inside a path show in its edges. */
    public Map<String, Vertex> vertices() {
        Map<String, Vertex> vertices = new LinkedHashMap<>();
        for (String name : edges.names().vertices()) {
            vertices.put(name, edges.vertex(vertices.size()));
        }
        return Collections.unmodifiableMap(vertices);
    }

    /** The pattern's edges by name, in the pattern's order, with one entry for each hop of a path. */
    public Map<String, Edge> edges() {
        return edges;
    }

    /** The time of the oldest edge. */
    public long oldestTime() {
        long oldest = Long.MAX_VALUE;
        for (int edge = 0; edge < edges.size(); edge++) {
            oldest = Math.min(oldest, edges.time(edge));
        }
        return oldest;
    }

    /** The time of the newest edge. */
    public long newestTime() {
        long newest = Long.MIN_VALUE;
        for (int edge = 0; edge < edges.size(); edge++) {
            newest = Math.max(newest, edges.time(edge));
        }
        return newest;
    }

    @Override
    public String toString() {
        return edges().toString();
    }
}
