package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code GROUP BY} and {@code HAVING}: one event for a group of matches that share some vertices.
 *
 * <p>A group occurs at the edge whose arrival brings its count over the live matches up to the threshold, and expires at
 * the first expiry that takes the count below it.
 */
public final class Grouping {
    private final List<String> vertices;
    private final @Nullable String distinctVertex;
    private final long threshold;

    private Grouping(List<String> vertices, @Nullable String distinctVertex, long threshold) {
        if (vertices.isEmpty() || Set.copyOf(vertices).size() < vertices.size()) {
            throw new PatternException("GROUP BY needs one or more vertices, each named once, but has " + vertices);
        }
        if (threshold < 1) {
            throw new PatternException("HAVING needs a count of at least 1, not " + threshold);
        }
        this.vertices = vertices;
        this.distinctVertex = distinctVertex;
        this.threshold = threshold;
    }

    /** Groups by the given vertices; one live match is enough. */
    public static Grouping by(String... vertices) {
        return new Grouping(List.of(vertices), null, 1);
    }

    /** {@code HAVING count(*) >= threshold}. */
    public Grouping havingMatches(long threshold) {
        return new Grouping(vertices, null, threshold);
    }

    /** {@code HAVING count(DISTINCT vertex) >= threshold}. */
    public Grouping havingDistinct(String vertex, long threshold) {
        return new Grouping(vertices, requireNonNull(vertex), threshold);
    }

    /** The vertices that the matches of a group share. */
    public List<String> vertices() {
        return vertices;
    }

    /** The vertex whose different values are counted; empty if matches are counted. */
    public Optional<String> distinctVertex() {
        return Optional.ofNullable(distinctVertex);
    }

    /** The count at which a group occurs. */
    public long threshold() {
        return threshold;
    }

    @Override
    public String toString() {
        return "GROUP BY " + String.join(", ", vertices) + " HAVING count("
                + (distinctVertex == null ? "*" : "DISTINCT " + distinctVertex) + ") >= " + threshold;
    }
}
