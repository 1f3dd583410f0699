package org.chronomatch.server.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A case as the store has it. Its texts are JSON objects.
 *
 * @param alert the seq of its occurrence
 * @param isOpen whether its alert has yet to end
 * @param start its occurrence
 * @param peak the highest count of its group; 0 if that is not known
 * @param atPeak the evidence and the values of that time; null if those of the start stand for them
 * @param history what has happened to it since the start, oldest first
 */
public record StoredCase(
        long alert,
        boolean isOpen,
        Triage triage,
        String start,
        long peak,
        @Nullable String atPeak,
        List<String> history) {
    /** What people have made of a case, in so many changes. */
    public record Triage(
            String status, @Nullable String owner, @Nullable Boolean verdict, long changes) {
        public static final String NEW = "new";
        public static final String CLOSED = "closed";
        public static final List<String> STATUSES = List.of(NEW, "working", CLOSED);
    }
}
