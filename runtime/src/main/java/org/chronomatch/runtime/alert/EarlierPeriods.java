package org.chronomatch.runtime.alert;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.runtime.order.Ticks;

/**
 * What an earlier version of a rule has made of its quiet periods. Each period depends on the one before it, so a replay that lacks the
 * oldest edges cannot know where they begin. Until a key's latest period ends, it therefore reports just what that version has.
 */
final class EarlierPeriods {
    private final Map<List<String>, QuietPeriods.Period> periods;
    private final Set<List<String>> reported;
    private final long takenAt;
    private final long exactAfter;

    /** The keys that the replay has had an occurrence of. */
    private final Set<List<String>> confirmed = new HashSet<>();

    /**
     * Takes them at one time.
     *
     * @param reported the identities of the open alerts that were not held back
     * @param exactAfter the time after which the replay finds every occurrence
     */
    EarlierPeriods(
            Map<List<String>, QuietPeriods.Period> periods, Set<List<String>> reported, long takenAt, long exactAfter) {
        this.periods = periods;
        this.reported = reported;
        this.takenAt = takenAt;
        this.exactAfter = exactAfter;
    }

    /** As {@link QuietPeriods#admit}, which decides all that these periods do not cover. */
    long admit(List<String> key, List<String> identity, long time, long length, QuietPeriods own) {
        QuietPeriods.Period period = periods.get(key);
        if (period != null && time < Ticks.plus(period.start(), length)) {
            confirmed.add(key);
            periods.put(key, new QuietPeriods.Period(period.start(), period.suppressed() + (time > takenAt ? 1 : 0)));
            return time <= takenAt && reported.contains(identity) ? 0 : QuietPeriods.HELD;
        }
        if (period != null && holds(key, requireNonNull(periods.remove(key)))) {
            own.addEnded(key, period);
        }
        return own.admit(key, time, length);
    }

    /** A period that the replay should have met, and has not, was begun by a match that the new version does not have. */
    private boolean holds(List<String> key, QuietPeriods.Period period) {
        return confirmed.contains(key) || period.start() <= exactAfter;
    }

    /** Call when the replay has ended. */
    void handOver(QuietPeriods own) {
        periods.entrySet().removeIf(entry -> !holds(entry.getKey(), entry.getValue()));
        own.addRunning(periods);
    }
}
