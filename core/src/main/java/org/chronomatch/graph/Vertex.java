package org.chronomatch.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One end of an edge, as that edge describes it. Immutable.
 *
 * <p>Two vertices are the same when their ids are, whatever their labels and properties. Ids are text: {@code 007} is
 * not {@code 7}.
 */
public final class Vertex {
    private static final int MAX_DIGITS = 18;
    private static final long NUMBER_LIMIT = 1_000_000_000_000_000_000L;

    private final long number;
    private final @Nullable String text;
    private final List<String> labels;
    private final Attributes properties;

    private Vertex(long number, @Nullable String text, List<String> labels, Attributes properties) {
        this.number = number;
        this.text = text;
        this.labels = labels;
        this.properties = properties;
    }

    /** A vertex with no labels or properties. */
    public static Vertex of(String id) {
        return new Vertex(numberOf(id), id, List.of(), Attributes.none());
    }

    /** The same as {@code of(Long.toString(id))}, without making the string. */
    public static Vertex of(long id) {
        return id >= 0 && id < NUMBER_LIMIT
                ? new Vertex(id, null, List.of(), Attributes.none())
                : of(Long.toString(id));
    }

    private static long numberOf(String id) {
        int length = id.length();
        if (length == 0 || length > MAX_DIGITS || (length > 1 && id.charAt(0) == '0')) {
            return -1;
        }
        long number = 0;
        for (int i = 0; i < length; i++) {
            int digit = id.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            number = number * 10 + digit;
        }
        return number;
    }

    /** This vertex with the given labels in place of its own. */
    public Vertex withLabels(List<String> labels) {
        return new Vertex(number, text, List.copyOf(labels), properties);
    }

    /** This vertex with the given properties in place of its own. */
    public Vertex withProperties(Attributes properties) {
        return new Vertex(number, text, labels, properties);
    }

    /** The id. */
    public String id() {
        return text != null ? text : Long.toString(number);
    }

    /** The id as a number if it is up to 18 digits with no leading zero, else -1. It saves making a string. */
    public long numericId() {
        return number;
    }

    /** The labels, which may be none. */
    public List<String> labels() {
        return labels;
    }

    /** The properties. */
    public Attributes properties() {
        return properties;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Vertex that && number == that.number && (number >= 0 || id().equals(that.id()));
    }

    @Override
    public int hashCode() {
        return number >= 0 ? Long.hashCode(number) : id().hashCode();
    }

    @Override
    public String toString() {
        return id();
    }
}
