package org.chronomatch.language;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.jspecify.annotations.Nullable;

/**
 * A named pattern with the options that change what a match is: all that has to be known to run it anywhere. Immutable.
 *
 * <pre>{@code
 * Rule relay = Rule.parse("relay", "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10").withUnique(true);
 * }</pre>
 *
 * <p>Rules are equal if they have the same name and the same {@link #fingerprint()}.
 */
public final class Rule {
    private final String text;
    private final TemporalPattern pattern;
    private final @Nullable Span window;
    private final boolean undirected;
    private final Ties ties;
    private final boolean unique;

    private Rule(
            String text,
            TemporalPattern pattern,
            @Nullable Span window,
            boolean undirected,
            Ties ties,
            boolean unique) {
        this.text = text;
        this.pattern = pattern;
        this.window = window;
        this.undirected = undirected;
        this.ties = ties;
        this.unique = unique;
    }

    /** Reads a rule as {@link Patterns#parse(String, String)} does. */
    public static Rule parse(String name, String text) {
        return new Rule(text, Patterns.parse(name, text), null, false, Ties.STRICT, false);
    }

    /** Reads a file as {@link Patterns#read} does. */
    public static Rule read(Path file) throws IOException {
        return Patterns.read(file, Rule::parse);
    }

    /** A rule for a pattern that was built in code. It has no text, and so cannot be stored or sent. */
    public static Rule of(TemporalPattern pattern) {
        return new Rule("", requireNonNull(pattern), null, false, Ties.STRICT, false);
    }

    /** This rule with a window in place of its text's own. */
    public Rule withWindow(Span window) {
        return new Rule(text, pattern.toBuilder().within(window).build(), window, undirected, ties, unique);
    }

    /** This rule with every edge fitting data edges of either direction. */
    public Rule undirected() {
        return new Rule(text, pattern.undirected(), window, true, ties, unique);
    }

    /** This rule with another treatment of equal times. By default it is strict. */
    public Rule withTies(Ties ties) {
        return new Rule(text, pattern, window, undirected, requireNonNull(ties), unique);
    }

    /** This rule keeping, or not, just one match for each set of data edges. By default it keeps all. */
    public Rule withUnique(boolean unique) {
        return new Rule(text, pattern, window, undirected, ties, unique);
    }

    /** The name that its events carry. */
    public String name() {
        return pattern.name();
    }

    /** As it was written; empty if it was built in code. */
    public String text() {
        return text;
    }

    /** The pattern, with the window and the directions that this rule's options give it. */
    public TemporalPattern pattern() {
        return pattern;
    }

    /** What {@link #withWindow} has set, if anything. */
    public Optional<Span> windowOverride() {
        return Optional.ofNullable(window);
    }

    /** Whether {@link #undirected()} has been asked for. */
    public boolean isUndirected() {
        return undirected;
    }

    /** How the order treats equal times. */
    public Ties ties() {
        return ties;
    }

    /** Whether just one match is kept for each set of data edges. */
    public boolean isUnique() {
        return unique;
    }

    /**
     * A digest of what the rule means. Its name, comments, layout and letter case, the order of its conditions and the
     * unit of its spans do not change it. Rules with the same fingerprint find the same matches. A later version may
     * give other digests, so store the rule and not this.
     */
    public String fingerprint() {
        return Fingerprint.of(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rule that
                && name().equals(that.name())
                && fingerprint().equals(that.fingerprint());
    }

    @Override
    public int hashCode() {
        return Objects.hash(name(), pattern.vertices(), ties.name(), unique);
    }

    @Override
    public String toString() {
        return name() + ": " + pattern;
    }
}
