package org.chronomatch.runtime.census;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One count of a {@link Census}. Immutable. */
public final class CensusRow {
    /**
     * How a count compares with those in the copies of the stream.
     *
     * @param sd their sample standard deviation, which is 0 for a single copy
     * @param z by how many of those the count is above their mean; empty if they do not vary
     */
    public record Baseline(BigDecimal mean, double sd, OptionalDouble z) {}

    private final String name;
    private final OptionalLong from;
    private final @Nullable String vertex;
    private final @Nullable String role;
    private final OptionalInt length;
    private final BigInteger count;
    private final @Nullable Baseline baseline;

    CensusRow(
            String name,
            OptionalLong from,
            @Nullable String vertex,
            @Nullable String role,
            OptionalInt length,
            BigInteger count,
            @Nullable Baseline baseline) {
        this.name = name;
        this.from = from;
        this.vertex = vertex;
        this.role = role;
        this.length = length;
        this.count = count;
        this.baseline = baseline;
    }

    /** That of the motif, such as {@code ab cb ab}, or of the rule. */
    public String name() {
        return name;
    }

    /** The start of the span, in ticks, if the census has spans. */
    public OptionalLong from() {
        return from;
    }

    /** The id of the data vertex, if the census is by vertex. */
    public Optional<String> vertex() {
        return Optional.ofNullable(vertex);
    }

    /** The letter in the motif, or the name in the rule, that the {@link #vertex} stands for. */
    public Optional<String> role() {
        return Optional.ofNullable(role);
    }

    /** The number of hops of the path, if the census is by its length. */
    public OptionalInt length() {
        return length;
    }

    /** Exact, however large. */
    public BigInteger count() {
        return count;
    }

    /** Present if the census compares with copies of the stream. */
    public Optional<Baseline> baseline() {
        return Optional.ofNullable(baseline);
    }

    @Override
    public String toString() {
        return name + (from.isPresent() ? " from " + from.getAsLong() : "")
                + (vertex != null ? " with " + role + " = " + vertex : "")
                + (length.isPresent() ? " with " + length.getAsInt() + " hops" : "") + ": " + count;
    }
}
