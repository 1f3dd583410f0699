package org.chronomatch.graph;

import java.util.List;
import java.util.Objects;
import org.chronomatch.text.ShortIds;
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

    private final long code;

    /** Made when it is first asked for, if the code says all. Threads that race make equal strings. */
    private @Nullable String text;

    private final List<String> labels;
    private final Attributes properties;

    private Vertex(long code, @Nullable String text, List<String> labels, Attributes properties) {
        this.code = code;
        this.text = text;
        this.labels = labels;
        this.properties = properties;
    }

    /** A vertex with no labels or properties. */
    public static Vertex of(String id) {
        return new Vertex(codeOf(id, 0, id.length()), id, List.of(), Attributes.none());
    }

    /** The same as {@code of(text.substring(from, to))}, without making the string if it is short. */
    public static Vertex of(String text, int from, int to) {
        Objects.checkFromToIndex(from, to, text.length());
        long code = codeOf(text, from, to);
        return new Vertex(code, code == ShortIds.NONE ? text.substring(from, to) : null, List.of(), Attributes.none());
    }

    /** The same as {@code of(Long.toString(id))}, without making the string. */
    public static Vertex of(long id) {
        return id >= 0 && id < NUMBER_LIMIT
                ? new Vertex(id, null, List.of(), Attributes.none())
                : of(Long.toString(id));
    }

    private static long codeOf(String text, int from, int to) {
        int length = to - from;
        if (length == 0 || length > MAX_DIGITS || (length > 1 && text.charAt(from) == '0')) {
            return ShortIds.pack(text, from, to);
        }
        long number = 0;
        for (int i = from; i < to; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return ShortIds.pack(text, from, to);
            }
            number = number * 10 + digit;
        }
        return number;
    }

    /** This vertex with the given labels in place of its own. */
    public Vertex withLabels(List<String> labels) {
        return new Vertex(code, text, List.copyOf(labels), properties);
    }

    /** This vertex with the given properties in place of its own. */
    public Vertex withProperties(Attributes properties) {
        return new Vertex(code, text, labels, properties);
    }

    /** The id. */
    public String id() {
        String known = text;
        if (known != null) {
            return known;
        }
        if (code >= 0) {
            return Long.toString(code);
        }
        known = ShortIds.unpack(code);
        text = known;
        return known;
    }

    /** The id as a number if it is up to 18 digits with no leading zero, else -1. It saves making a string. */
    public long numericId() {
        return Math.max(code, -1);
    }

    /**
     * A number that only vertices with this id have, or {@link Long#MIN_VALUE} if the id does not fit one. It is not for
     * storing: later versions may give another.
     */
    public long idCode() {
        return code;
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
        return other instanceof Vertex that && code == that.code && (code != ShortIds.NONE || id().equals(that.id()));
    }

    @Override
    public int hashCode() {
        return code >= 0 ? Long.hashCode(code) : id().hashCode();
    }

    @Override
    public String toString() {
        return id();
    }
}
