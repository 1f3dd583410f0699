package org.chronomatch.internal.engine;

import java.util.OptionalLong;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.window.Window;

/**
 * Follows the clock through a window, and tells the reporter of each edge whose time has come.
 *
 * <p>An edge is <em>live</em> for one window. Where matches look ahead, that is when those which it begins are decided, and
 * they expire after a second. With absences the window keeps edges for longer still, since whether a match was ruled out is
 * never stored but searched again. So three cursors run through the positions: kept, then decided, then live.
 */
final class Expiries {
    private final Window window;
    private final Reporter reporter;
    private final Runnable afterMoment;
    private final boolean looksAhead;
    /** These two lengths of time are unsigned: a difference can pass Long.MAX_VALUE, but never 2^64. */
    private final long length;

    private final long keptLength;

    private int keptStart;
    private int decidedStart;
    private int liveStart;
    private boolean inputEnded;

    /** @param afterMoment runs after the edges of each time, since the window cannot keep a part of a run of ties */
    Expiries(Plan plan, Window window, Reporter reporter, boolean searchesExpiries, Runnable afterMoment) {
        this.window = window;
        this.reporter = reporter;
        this.afterMoment = afterMoment;
        looksAhead = plan.looksAhead();
        length = plan.window();
        int kept = Math.max(1, plan.windowsOfReach() - (searchesExpiries ? 0 : 1));
        keptLength = Long.compareUnsigned(length, Long.divideUnsigned(-1L, kept)) > 0 ? -1L : kept * length;
    }

    /** The first position that is less than a window old. */
    int liveStart() {
        return liveStart;
    }

    /** The matches that have occurred and not expired. */
    LiveRange live() {
        return looksAhead
                ? new LiveRange(decidedStart, window.end(), liveStart)
                : new LiveRange(liveStart, window.end(), window.end());
    }

    /** The first position that a search may still need. */
    int keptStart() {
        return keptLength == length ? liveStart : keptStart;
    }

    void lowerPositions(int amount) {
        keptStart -= amount;
        decidedStart -= amount;
        liveStart -= amount;
    }

    void advanceTo(long time) {
        while (liveStart < window.end() && isOlder(liveStart, time, length) && isLiveEdgeDue()) {
            endLiveMoment();
        }
        if (keptLength != length) {
            expireDecided(time, 2 * length);
            while (keptStart < (looksAhead ? decidedStart : liveStart) && isOlder(keptStart, time, keptLength)) {
                keptStart++;
            }
        }
    }

    private boolean isLiveEdgeDue() {
        return !(looksAhead && inputEnded);
    }

    private boolean isOlder(int position, long time, long age) {
        return Long.compareUnsigned(time - window.time(position), age) >= 0;
    }

    private void endLiveMoment() {
        long time = window.time(liveStart);
        // At one time, expiries come first.
        expireDecided(time, length);
        int from = liveStart;
        liveStart = endOfTies(from);
        if (looksAhead) {
            reporter.decided(from, liveStart, decidedStart);
        } else {
            reporter.expiring(from, liveStart, window.end(), window.end());
        }
        afterMoment.run();
    }

    private void expireDecided(long time, long age) {
        while (looksAhead && decidedStart < liveStart && isOlder(decidedStart, time, age)) {
            endDecidedMoment();
        }
    }

    private void endDecidedMoment() {
        int from = decidedStart;
        decidedStart = endOfTies(from);
        reporter.expiring(
                from, decidedStart, window.firstAtLeast(from, window.end(), window.time(from), length), liveStart);
        afterMoment.run();
    }

    private int endOfTies(int position) {
        int end = position + 1;
        while (end < window.end() && window.time(end) == window.time(position)) {
            end++;
        }
        return end;
    }

    /** From now on nothing is decided, for it is not known what else would have come. */
    void endInput() {
        inputEnded = true;
    }

    /** Expires all that has occurred. */
    void drain() {
        while (looksAhead && decidedStart < liveStart) {
            endDecidedMoment();
        }
        while (!looksAhead && liveStart < window.end()) {
            endLiveMoment();
        }
    }

    /** When the clock next has something to do; empty if it has not, or that is past the last {@code long}. */
    OptionalLong next() {
        OptionalLong live =
                liveStart < window.end() && isLiveEdgeDue() ? plusWindow(window.time(liveStart)) : OptionalLong.empty();
        if (!looksAhead || decidedStart == liveStart) {
            return live;
        }
        // Its first window has passed, so that sum fits.
        OptionalLong decided = plusWindow(window.time(decidedStart) + length);
        return decided.isPresent() && decided.getAsLong() <= live.orElse(Long.MAX_VALUE) ? decided : live;
    }

    private OptionalLong plusWindow(long time) {
        return time > Long.MAX_VALUE - length ? OptionalLong.empty() : OptionalLong.of(time + length);
    }
}
