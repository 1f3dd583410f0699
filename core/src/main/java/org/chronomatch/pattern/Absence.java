package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * {@code NOT EXISTS}: a {@link Subquery} that rules a match out if it has a match of its own. Immutable. Unless it has a window of
 * its own, its edges and the match's all have to fit one window.
 *
 * <p>If each of its edges is before an edge of the match, the match occurs and expires as usual. Otherwise the answer has to wait.
 * With a window of its own, the match occurs that long after its newest edge, and expires that much later than usual. Without one, it
 * occurs a window after its oldest edge, and expires a window after that.
 */
public final class Absence {
    private final Subquery pattern;

    private Absence(Subquery pattern) {
        this.pattern = pattern;
    }

    /** An inner pattern with no conditions yet. */
    public static Absence of(PatternEdge... edges) {
        return new Absence(Subquery.of(edges));
    }

    /** The absence of an inner pattern, which may have a window of its own. */
    public static Absence of(Subquery pattern) {
        return new Absence(requireNonNull(pattern));
    }

    /** This inner pattern with one more condition, such as a label or an order. */
    public Absence where(Expression condition) {
        return new Absence(pattern.where(condition));
    }

    /** What must not be there. */
    public Subquery pattern() {
        return pattern;
    }

    /** Its own edges and paths. */
    public List<PatternEdge> edges() {
        return pattern.edges();
    }

    /** What must hold of them. None of these is an {@code AND}. */
    public List<Expression> conditions() {
        return pattern.conditions();
    }

    @Override
    public String toString() {
        return "NOT " + pattern;
    }
}
