package org.chronomatch.internal.condition;

import org.jspecify.annotations.Nullable;

/** One column of the edge in one slot. */
public record Cell(int slot, int column) {
    /** The cell that a term is, or null if it is anything else. */
    public static @Nullable Cell of(Term term) {
        return term.column() == Term.NO_COLUMN
                ? null
                : new Cell(Long.numberOfTrailingZeros(term.slots()), term.column());
    }
}
