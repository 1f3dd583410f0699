package org.chronomatch.internal.condition;

import org.jspecify.annotations.Nullable;

/** One column of the edge in one slot. */
public record ColumnRef(int slot, int column) {
    /** The cell that a term is, or null if it is anything else. */
    public static @Nullable ColumnRef of(Term term) {
        return term.column() == Term.NO_COLUMN
                ? null
                : new ColumnRef(Long.numberOfTrailingZeros(term.slots()), term.column());
    }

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
