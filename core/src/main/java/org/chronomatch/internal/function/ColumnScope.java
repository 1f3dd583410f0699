package org.chronomatch.internal.function;

import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** The scope of a search, in which the values that conditions between edges read are kept in columns beside the window. */
public interface ColumnScope extends Scope {
    /** As {@link Code#number}. */
    long number(int slot, int column);

    /** As {@link Code#numberOrHash}. */
    long numberOrHash(int slot, int column);

    @Nullable
    Value value(int slot, int column);
}
