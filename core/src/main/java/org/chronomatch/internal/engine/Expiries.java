package org.chronomatch.internal.engine;

import java.util.OptionalLong;
import org.chronomatch.internal.plan.MatchTiming;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.window.Window;

/**
 * Follows the clock through a window, and tells the reporter of each edge whose time has come.
 *
 * <p>Four cursors run through the positions, each at the age that {@link MatchTiming} gives it. Where matches look ahead, an edge first
 * <em>waits</em> until its matches are decided. It is <em>live</em> until the matches that it begins expire. It is <em>kept</em> while
 * an inner pattern of a later match may need it, and is <em>history</em> while only one with a longer window may.
 */
final class Expiries {
    private final Window window;
    private final Reporter reporter;
    private final Runnable afterMoment;
    private final MatchTiming timing;
    private final boolean waits;
    private final boolean searchesExpiries;

    // These lengths of time are unsigned.
    private final long lifetime;
    private final long keptLength;
    private final long historyLength;

    private int waitingStart;
    private int liveStart;
    private int keptStart;
    private int historyStart;
    private boolean inputEnded;

    /** @param afterMoment runs after the edges of each time, since the window cannot keep a part of a run of ties */
    Expiries(MatchTiming timing, Window window, Reporter reporter, boolean searchesExpiries, Runnable afterMoment) {
        this.window = window;
        this.reporter = reporter;
        this.afterMoment = afterMoment;
        this.timing = timing;
        waits = timing.looksAhead();
        this.searchesExpiries = searchesExpiries;
        lifetime = timing.lifetime();
        keptLength = timing.retention(false, searchesExpiries);
        historyLength = timing.retention(true, searchesExpiries);
    }

    /** The first position that can be in a match which has yet to occur. */
    int recentStart() {
        return timing.decision() == MatchTiming.Decision.AFTER_OLDEST ? waitingStart : liveStart;
    }

    /** The first position whose matches have not been decided. */
    int waitingStart() {
        return waits ? waitingStart : window.end();
    }

    /** The matches that have occurred and not expired. */
    LiveRange live() {
        int high = timing.decision() == MatchTiming.Decision.AFTER_NEWEST ? waitingStart : window.end();
        return new LiveRange(liveStart, high, waitingStart());
    }

    /** The first position that a search may still need, but for an inner pattern that reaches further than the window. */
    int keptStart() {
        return keptLength == lifetime ? liveStart : keptStart;
    }

    /** The first position that any search may still need. */
    int historyStart() {
        return historyLength == keptLength ? keptStart() : historyStart;
    }

    void lowerPositions(int amount) {
        waitingStart -= amount;
        liveStart -= amount;
        keptStart -= amount;
        historyStart -= amount;
    }

    void advanceTo(long time) {
        while (isWaiting() && isOlder(waitingStart, time, timing.delay())) {
            decideOldest();
        }
        expire(time, lifetime);
        while (keptLength != lifetime && keptStart < liveStart && isOlder(keptStart, time, keptLength)) {
            keptStart++;
        }
        while (historyLength != keptLength
                && historyStart < keptStart()
                && isOlder(historyStart, time, historyLength)) {
            historyStart++;
        }
    }

    private boolean isWaiting() {
        return waits && !inputEnded && waitingStart < window.end();
    }

    private boolean isOlder(int position, long time, long age) {
        return Long.compareUnsigned(time - window.time(position), age) >= 0;
    }

    private void decideOldest() {
        // At one time, expiries come first.
        expire(window.time(waitingStart), timing.window());
        int from = waitingStart;
        waitingStart = endOfTies(from);
        reporter.decided(from, waitingStart, live());
        afterMoment.run();
    }

    private void expire(long time, long age) {
        while (liveStart < waitingStart() && isOlder(liveStart, time, age)) {
            expireOldest();
        }
    }

    private void expireOldest() {
        int from = liveStart;
        liveStart = endOfTies(from);
        if (searchesExpiries) {
            int high =
                    waits ? window.firstAtLeast(from, live().high(), window.time(from), timing.window()) : window.end();
            reporter.expiring(from, high, live());
        }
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
        while (liveStart < waitingStart()) {
            expireOldest();
        }
    }

    /** When the clock next has something to do; empty if it has not, or that is past the last {@code long}. */
    OptionalLong next() {
        OptionalLong decision = isWaiting() ? after(waitingStart, timing.delay()) : OptionalLong.empty();
        OptionalLong expiry = liveStart < waitingStart() ? after(liveStart, lifetime) : OptionalLong.empty();
        return expiry.isPresent() && expiry.getAsLong() <= decision.orElse(Long.MAX_VALUE) ? expiry : decision;
    }

    private OptionalLong after(int position, long age) {
        return isOlder(position, Long.MAX_VALUE, age)
                ? OptionalLong.of(window.time(position) + age)
                : OptionalLong.empty();
    }
}
