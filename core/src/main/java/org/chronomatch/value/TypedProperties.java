package org.chronomatch.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Properties that hold their {@link Value}s, so that a condition reads them without converting anything. */
public interface TypedProperties {
    /** What the properties of an edge are taken to hold where nothing better is known. */
    int USUAL_BYTES = 160;

    /** An estimate of the memory that they hold. */
    default long bytes() {
        return USUAL_BYTES;
    }

    /** Null if it is missing. */
    @Nullable
    Value value(String lowerCaseName);

    /** As {@link #value}, for a caller that asks once, so that nothing need be kept for as long as the edge lives. */
    default @Nullable Value valueOnce(String lowerCaseName) {
        return value(lowerCaseName);
    }

    /** A number that is written plainly and is no stranger in its column, where that shows without making its value; else {@link Decimals#UNPACKED}. */
    default long plainNumber(String lowerCaseName) {
        return Decimals.UNPACKED;
    }

    /** The names of the properties that events show, as they were written. Some may be missing. */
    List<String> shownNames();

    /** The other names that conditions can read, in lower case. */
    List<String> hiddenNames();
}
