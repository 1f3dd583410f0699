package org.chronomatch.pattern;

/**
 * An edge of a pattern, or a path of several.
 *
 * <p>The hops of a path run from the source to the target, each later than the one before, through vertices that differ
 * from each other and from the rest of the match.
 */
public final class PatternEdge {
    private final String name;
    private final String source;
    private final String target;
    private final boolean directed;
    private final boolean path;
    private final int minHops;
    private final int maxHops;
    private final boolean openEnded;

    private PatternEdge(
            String name,
            String source,
            String target,
            boolean directed,
            boolean path,
            int minHops,
            int maxHops,
            boolean openEnded) {
        this.openEnded = openEnded;
        this.name = name;
        this.source = source;
        this.target = target;
        this.directed = directed;
        this.path = path;
        this.minHops = minHops;
        this.maxHops = maxHops;
    }

    /** {@code (source)-[name]->(target)}. */
    public static PatternEdge of(String name, String source, String target) {
        return new PatternEdge(name, source, target, true, false, 1, 1, false);
    }

    /** This edge, fitting data edges of either direction. */
    public PatternEdge undirected() {
        return new PatternEdge(name, source, target, false, path, minHops, maxHops, openEnded);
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
        return new PatternEdge(name, source, target, directed, true, min, max, false);
    }

    /** This edge as a path of {@code min} hops or more, up to the limit of 64 edges in a match. */
    public PatternEdge repeatedAtLeast(int min) {
        PatternEdge longest = repeated(min, TemporalPattern.MAX_EDGES);
        return new PatternEdge(name, source, target, directed, true, min, longest.maxHops, true);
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

    /** Whether this is a path. */
    public boolean isPath() {
        return path;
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
        return openEnded;
    }

    @Override
    public String toString() {
        return "(" + source + ")-[" + name + (directed ? "]->" : "]-")
                + (path ? "{" + minHops + "," + (openEnded ? "" : maxHops) + "}" : "") + "(" + target + ")";
    }
}
