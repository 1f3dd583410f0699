package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.condition.Binding;
import org.chronomatch.internal.condition.Binding.Part;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.NormalForm;
import org.chronomatch.internal.condition.SubqueryNumbers;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.TimeFrame;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;

/** The vertices and edges of a query while it is built, and where each name in an expression is read. */
final class QueryGraph {
    final List<String> vertexNames;
    final List<Query.Arc> arcs = new ArrayList<>();
    final Hops hops = new Hops();
    final SubqueryNumbers subqueries;

    private final Map<String, Binding> edges = new HashMap<>();
    private final TimeFrame frame;

    /** Whether a vertex is read from its first edge, so that a step of a sequence is tested as soon as it can be. */
    private final boolean readsEarly;

    QueryGraph(TemporalPattern pattern, TimeFrame frame, SubqueryNumbers subqueries) {
        vertexNames = new ArrayList<>(pattern.vertices());
        readsEarly = pattern.isSequence();
        this.subqueries = subqueries;
        this.frame = frame;
    }

    /** Adds an edge, or so many hops of a path, with no kinds yet. */
    void add(PatternEdge edge, int length) {
        edges.put(edge.name(), new Binding(arcs.size(), arcs.size() + length - 1, Part.EDGE));
        if (edge.isPath()) {
            hops.addPath(edge.name(), length);
        }
        int from = numberOf(edge.source());
        int target = numberOf(edge.target());
        for (int hop = 0; hop < length; hop++) {
            int to = target;
            if (hop < length - 1 && !edge.hasParallelHops()) {
                to = vertexNames.size();
                vertexNames.add(edge.name() + "." + (hop + 1));
            }
            String name = edge.isPath() ? Hops.name(edge.name(), hop) : edge.name();
            edges.put(name, Binding.of(arcs.size(), Part.EDGE));
            arcs.add(new Query.Arc(name, from, to, edge.isDirected(), -1, 0));
            from = edge.hasParallelHops() ? from : to;
        }
    }

    private int numberOf(String vertex) {
        if (!vertexNames.contains(vertex)) {
            vertexNames.add(vertex);
        }
        return vertexNames.indexOf(vertex);
    }

    /** The names of its edges, paths and hops. */
    Set<String> edgeNames() {
        return edges.keySet();
    }

    Binding edge(String name) {
        return requireNonNull(edges.get(name));
    }

    NormalForm normalForm() {
        return new NormalForm(edges.keySet(), frame);
    }

    /** A compiler for an expression whose paths have been {@linkplain Hops#copies written out}. */
    TermCompiler compilerFor(Expression expression) {
        Map<String, Binding> names = new HashMap<>();
        List<String> vertices = new ArrayList<>();
        long read = 0;
        for (String element : expression.elements()) {
            if (edges.containsKey(element)) {
                names.put(element, edge(element));
                read |= 1L << edge(element).slot();
            } else {
                vertices.add(element);
            }
        }
        for (String name : vertices) {
            int vertex = vertexNames.indexOf(name);
            int edge = edgeToRead(vertex, read, vertices);
            read |= 1L << edge;
            names.put(name, Binding.of(edge, arcs.get(edge).source() == vertex ? Part.SOURCE : Part.TARGET));
        }
        return compiler(names);
    }

    TermCompiler compiler(Map<String, Binding> names) {
        return new TermCompiler(names, edges, frame).readingSubqueries(subqueries);
    }

    /** As {@link #compilerFor}, for terms that read what they can from the columns of the window. */
    TermCompiler compilerFor(Expression expression, ColumnSet columns) {
        long directed = 0;
        for (int edge = 0; edge < arcs.size(); edge++) {
            directed |= arcs.get(edge).directed() ? 1L << edge : 0;
        }
        return compilerFor(expression).readingFrom(columns, directed);
    }

    /** An edge at a vertex that is read anyway, or else one that has another vertex which is wanted. */
    private int edgeToRead(int vertex, long read, List<String> wanted) {
        int best = -1;
        int bestScore = -1;
        for (int edge = 0; edge < arcs.size(); edge++) {
            Query.Arc arc = arcs.get(edge);
            String other = vertexNames.get(arc.source() == vertex ? arc.target() : arc.source());
            int score = Bits.has(read, edge) ? 2 : wanted.contains(other) && !readsEarly ? 1 : 0;
            if ((arc.source() == vertex || arc.target() == vertex) && score > bestScore) {
                best = edge;
                bestScore = score;
            }
        }
        return best;
    }
}
