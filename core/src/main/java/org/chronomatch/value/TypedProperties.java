package org.chronomatch.value;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Properties that hold their {@link Value}s, so that a condition reads them without converting anything. */
public interface TypedProperties {
    /** What the properties of an edge are taken to hold where nothing better is known. */
    int USUAL_BYTES = 160;

    /** Takes properties one by one. A value that is just what was written may come as ASCII, with no object made of it. */
    interface Visitor {
        void value(String name, Value value);

        void number(String name, byte[] bytes, int from, int to);

        /** Takes {@link PlainWords}. */
        void words(String name, byte[] bytes, int from, int to);
    }

    /** An estimate of the memory that they hold. */
    default long bytes() {
        return USUAL_BYTES;
    }

    /** Null if it is missing. */
    @Nullable
    Value value(String lowerCaseName);

    /**
     * A number that is written plainly and is no stranger in its column, where that shows without making its value; else
     * {@link Decimals#UNPACKED}.
     */
    default long plainNumber(String lowerCaseName) {
        return Decimals.UNPACKED;
    }

    /** The properties that events show, under their names as they were written. */
    Map<String, Object> asMap();

    /** Visits those, and keeps none of their values. */
    default void visitShown(Visitor visitor) {
        visit(asMap(), visitor);
    }

    /** Visits some of the others, which only conditions read, under their names in lower case. */
    default void visitHidden(Predicate<String> wanted, Visitor visitor) {}

    /** Visits properties that a program has given. */
    static void visit(Map<String, Object> properties, Visitor visitor) {
        properties.forEach((name, object) -> visitor.value(name, Value.of(object)));
    }
}
