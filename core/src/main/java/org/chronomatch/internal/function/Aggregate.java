package org.chronomatch.internal.function;

import java.util.Locale;
import org.chronomatch.value.Use;
import org.jspecify.annotations.Nullable;

/** The aggregates of the language. */
public enum Aggregate {
    COUNT(Type.NUMBER, Use.EQUATED),
    SUM(Type.NUMBER, Use.OPERAND),
    AVG(Type.NUMBER, Use.OPERAND),
    STDDEV(Type.NUMBER, Use.OPERAND),
    MEDIAN(Type.NUMBER, Use.OPERAND),
    MIN(Type.ANY, Use.ORDERED),
    MAX(Type.ANY, Use.ORDERED),
    COLLECT(Type.ANY, Use.EQUATED);

    private final Type result;
    private final Use use;

    Aggregate(Type result, Use use) {
        this.result = result;
        this.use = use;
    }

    /** The one with a name in any letter case, or null. */
    public static @Nullable Aggregate named(String name) {
        for (Aggregate aggregate : values()) {
            if (aggregate.name().equalsIgnoreCase(name)) {
                return aggregate;
            }
        }
        return null;
    }

    /** All their names, for a message. */
    public static String listed() {
        return "count, sum, min, max, avg, stddev, median and collect";
    }

    public Type result() {
        return result;
    }

    /** What it takes its argument for. */
    public Use use() {
        return use;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
