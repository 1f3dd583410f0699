package org.chronomatch.runtime.pipeline;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.runtime.alert.QuietPeriods;

/** Follows the events of one rule, and keeps the occurrences that have yet to expire. */
final class OpenOccurrences {
    private static final int BYTES_PER_EVENT = 512;

    private final Map<List<String>, Event> groups = new LinkedHashMap<>();

    /** A match says when it will expire, so none has to be found again by its edges. */
    private final List<Event> matches = new ArrayList<>();

    private int expiredMatches;

    void add(Event event) {
        if (event.group().isEmpty()) {
            addMatch(event);
        } else if (event.type() == Event.Type.OCCUR) {
            groups.put(QuietPeriods.subjectOf(event), event);
        } else if (event.type() == Event.Type.EXPIRE) {
            groups.remove(QuietPeriods.subjectOf(event));
        }
    }

    private void addMatch(Event event) {
        if (event.type() == Event.Type.OCCUR && event.hasExpiry()) {
            matches.add(event);
        } else if (event.type() == Event.Type.EXPIRE && 2 * ++expiredMatches > matches.size()) {
            dropMatchesThrough(event.time());
        }
    }

    private void dropMatchesThrough(BigInteger time) {
        matches.removeIf(match -> match.expires().compareTo(time) <= 0);
        expiredMatches = 0;
    }

    /** An estimate of the memory that it holds. */
    long bytes() {
        return (long) BYTES_PER_EVENT * (groups.size() + matches.size());
    }

    /** Those that are open when the rule's clock is at a time, oldest first. */
    List<Event> at(long clock) {
        dropMatchesThrough(BigInteger.valueOf(clock));
        return groups.isEmpty() ? matches : List.copyOf(groups.values());
    }
}
