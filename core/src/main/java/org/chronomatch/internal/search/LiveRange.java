package org.chronomatch.internal.search;

/**
 * The matches that are live at one moment: all their edges lie from {@code low} up to {@code high}.
 *
 * @param undecided a position that their oldest edge is below. It is less than {@code high} only where matches are decided from that edge
 */
public record LiveRange(int low, int high, int undecided) {
    /** Those that are still live when the edges below a position have expired. */
    public LiveRange from(int position) {
        return new LiveRange(position, high, undecided);
    }
}
