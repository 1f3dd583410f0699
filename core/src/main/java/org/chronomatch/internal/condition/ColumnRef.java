package org.chronomatch.internal.condition;

import org.jspecify.annotations.Nullable;

/** One column of the edge in one slot. */
public record ColumnRef(int slot, int column) {

    // A record's own equals and hashCode are linked at their first call, which is a tenth of a short run.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ColumnRef that && slot == that.slot && column == that.column;
    }

    @Override
    public int hashCode() {
        return Long.SIZE * column + slot;
    }
}
