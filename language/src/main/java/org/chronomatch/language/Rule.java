package org.chronomatch.language;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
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
    private final Parameters parameters;

    private Rule(
            String text,
            TemporalPattern pattern,
            @Nullable Span window,
            boolean undirected,
            Ties ties,
            boolean unique,
            Parameters parameters) {
        this.parameters = parameters;
        this.text = text;
        this.pattern = pattern;
        this.window = window;
        this.undirected = undirected;
        this.ties = ties;
        this.unique = unique;
    }

    /** Reads a rule as {@link Patterns#parse(String, String)} does. */
    public static Rule parse(String name, String text) {
        return parse(name, text, Parameters.none());
    }

    /** Reads a rule with values for its parameters. It passes over those that it has no place for. */
    public static Rule parse(String name, String text, Parameters parameters) {
        RuleReader.Parsed parsed = Patterns.parse(name, text, parameters);
        return new Rule(text, parsed.pattern(), null, false, Ties.STRICT, false, parsed.parameters());
    }

    /** Reads a file as {@link Patterns#read} does. */
    public static Rule read(Path file) throws IOException {
        return read(file, Parameters.none());
    }

    /** Reads a file, with values for its parameters. */
    public static Rule read(Path file, Parameters parameters) throws IOException {
        return Patterns.read(file, (name, text) -> parse(name, text, parameters));
    }

    /** A rule for a pattern that was built in code. It has no text, and so cannot be stored or sent. */
    public static Rule of(TemporalPattern pattern) {
        return new Rule("", requireNonNull(pattern), null, false, Ties.STRICT, false, Parameters.none());
    }

    /** This rule with a window in place of its text's own. */
    public Rule withWindow(Span window) {
        return new Rule(text, pattern.toBuilder().within(window).build(), window, undirected, ties, unique, parameters);
    }

    /** This rule with every edge fitting data edges of either direction. */
    public Rule undirected() {
        return new Rule(text, pattern.undirected(), window, true, ties, unique, parameters);
    }

    /** This rule with another treatment of equal times. By default it is strict. */
    public Rule withTies(Ties ties) {
        return new Rule(text, pattern, window, undirected, requireNonNull(ties), unique, parameters);
    }

    /** This rule keeping, or not, just one match for each set of data edges. By default it keeps all. */
    public Rule withUnique(boolean unique) {
        return new Rule(text, pattern, window, undirected, ties, unique, parameters);
    }

    /** This rule with another zone for {@code hour}, {@code date} and the like. By default it is UTC. */
    public Rule withZone(ZoneId zone) {
        return zone.equals(pattern.zone())
                ? this
                : new Rule(text, pattern.toBuilder().zone(zone).build(), window, undirected, ties, unique, parameters);
    }

    /** The values that it was given and has a place for. Its defaults are not among them. */
    public Parameters parameters() {
        return parameters;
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
     * A digest of what the rule means. Its name, comments other than {@code @update}, layout and letter case, the order of its conditions and the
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
