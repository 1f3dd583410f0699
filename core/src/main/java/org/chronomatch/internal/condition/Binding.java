package org.chronomatch.internal.condition;

/**
 * Where a name in a condition is read: from the edge in a slot, or from one of its ends. For a path as a whole, the slot
 * is that of its first hop and {@code lastSlot} that of its last.
 */
public record Binding(int slot, int lastSlot, Part part) {
    /** A part of a pattern edge. */
    public enum Part {
        EDGE,
        SOURCE,
        TARGET
    }

    /** A part of the edge in one slot. */
    public static Binding of(int slot, Part part) {
        return new Binding(slot, slot, part);
    }
}
