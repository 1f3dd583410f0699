package org.chronomatch.server.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which cases may be wanted. An empty list asks for nothing, and a longer one for any of its values.
 *
 * @param owners in which the empty name stands for nobody
 * @param severities likewise
 * @param isOpen null for both
 * @param earliest like {@code latest}, a bound on the time of their alerts, in ticks
 * @param words all of which their values have to contain
 */
public record CaseQuery(
        List<String> statuses,
        List<String> owners,
        List<String> patterns,
        List<String> severities,
        @Nullable Boolean isOpen,
        long earliest,
        long latest,
        List<String> vertices,
        List<String> words) {
    public CaseQuery withSeverity(String severity) {
        return new CaseQuery(statuses, owners, patterns, List.of(severity), isOpen, earliest, latest, vertices, words);
    }
}
