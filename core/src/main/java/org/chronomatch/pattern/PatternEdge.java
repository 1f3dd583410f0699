package org.chronomatch.pattern;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An edge of a pattern, or a path of several.
 *
 * <p>The hops of a path run from the source to the target, each later than the one before, through vertices that differ
 * from each other and from the rest of the match.
 */
public final class PatternEdge {
    private enum Shape {
        SINGLE,
        PATH,
        OPEN_PATH,
        PARALLEL
    }

    private final String name;
    private final String source;
    private final String target;
    private final boolean directed;
    private final Shape shape;
    private final int minHops;
    private final int maxHops;

    private PatternEdge(
            String name, String source, String target, boolean directed, Shape shape, int minHops, int maxHops) {
        this.name = name;
        this.source = source;
        this.target = target;
        this.directed = directed;
        this.shape = shape;
        this.minHops = minHops;
        this.maxHops = maxHops;
    }

    /** {@code (source)-[name]->(target)}. */
    public static PatternEdge of(String name, String source, String target) {
        return new PatternEdge(name, source, target, true, Shape.SINGLE, 1, 1);
    }

    /** This edge, fitting data edges of either direction. */
    public PatternEdge undirected() {
        return new PatternEdge(name, source, target, false, shape, minHops, maxHops);
    }

    /**
     * This edge as a path of {@code min} to {@code max} hops, reported as {@code name[0]}, {@code name[1]} and so on.
     *
     * @throws PatternException unless 1 &le; min &le; max &le; 64
     */
    public PatternEdge repeated(int min, int max) {
        if (min < 1 || max < min || max > TemporalPattern.MAX_EDGES) {
            throw new PatternException("path '" + name + "' cannot have " + min + " to " + max + " edges; give the"
                    + " smaller bound first, from 1 up to the limit of 64 pattern edges");
        }
        return new PatternEdge(name, source, target, directed, Shape.PATH, min, max);
    }

    /** This edge as a path of {@code min} hops or more, up to the limit of 64 edges in a match. */
    public PatternEdge repeatedAtLeast(int min) {
        PatternEdge longest = repeated(min, TemporalPattern.MAX_EDGES);
        return new PatternEdge(name, source, target, directed, Shape.OPEN_PATH, min, longest.maxHops);
    }

    /**
     * {@code TIMES}: so many edges from the source to the target, each before the next. Conditions and events treat them as the hops of a
     * path.
     *
     * @throws PatternException unless 1 &le; count &le; 64
     */
    public PatternEdge times(int count) {
        if (count < 1 || count > TemporalPattern.MAX_EDGES) {
            throw new PatternException("TIMES takes a number from 1 up to the limit of 64 pattern edges, not " + count
                    + "; for more, count with GROUP BY and HAVING");
        }
        return new PatternEdge(name, source, target, directed, Shape.PARALLEL, count, count);
    }

    /** The edge's name. */
    public String name() {
        return name;
    }

    /** The name of the vertex where it starts. */
    public String source() {
        return source;
    }

    /** The name of the vertex where it ends. */
    public String target() {
        return target;
    }

    /** Whether data edges must run from the source to the target. */
    public boolean isDirected() {
        return directed;
    }

    /** Whether this has hops: it is a path, or is taken several {@link #times}. */
    public boolean isPath() {
        return shape != Shape.SINGLE;
    }

    /** The fewest data edges that it stands for. */
    public int minHops() {
        return minHops;
    }

    /** The most data edges that it stands for. */
    public int maxHops() {
        return maxHops;
    }

    /** Whether it is a path that may take all the edges which the rest of its pattern leaves. */
    public boolean isOpenEnded() {
        return shape == Shape.OPEN_PATH;
    }

    /** Whether each of its hops runs from the source to the target, as after {@link #times}. */
    public boolean hasParallelHops() {
        return shape == Shape.PARALLEL;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PatternEdge that
                && name.equals(that.name)
                && source.equals(that.source)
                && target.equals(that.target)
                && directed == that.directed
                && shape == that.shape
                && minHops == that.minHops
                && maxHops == that.maxHops;
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, source, target, directed, minHops, maxHops);
    }

    @Override
    public String toString() {
        String times = hasParallelHops() ? " TIMES " + minHops : "";
        String bounds =
                isPath() && !hasParallelHops() ? "{" + minHops + "," + (isOpenEnded() ? "" : maxHops) + "}" : "";
        return "(" + source + ")-[" + name + times + (directed ? "]->" : "]-") + bounds + "(" + target + ")";
    }
}
