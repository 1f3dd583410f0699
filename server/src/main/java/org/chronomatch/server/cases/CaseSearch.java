package org.chronomatch.server.cases;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Severity;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.CaseCursor;
import org.chronomatch.server.store.CaseQuery;
import org.chronomatch.server.store.CaseReader;
import org.chronomatch.server.store.StoredCase;
import org.jspecify.annotations.Nullable;

/** The cases that a request asks for, one after another. */
public final class CaseSearch {
    public static final List<String> PARAMETERS = Stream.concat(
                    EventFilter.PARAMETERS.stream(), Stream.of("status", "owner", "open", "after", "before", "order"))
            .toList();

    /** The most severe first, and then none. */
    private static final List<String> SEVERITIES = Stream.concat(
                    Stream.of(Severity.values())
                            .sorted(Comparator.reverseOrder())
                            .map(Severity::toString),
                    Stream.of(""))
            .toList();

    private final EventFilter filter;
    private final Deque<Supplier<CaseCursor>> cursors = new ArrayDeque<>();
    private @Nullable CaseCursor cursor;

    public CaseSearch(CaseReader cases, QueryParameters given, TimeScale scale) {
        filter = new EventFilter(given, scale);
        CaseQuery query = new CaseQuery(
                given.choices("status", StoredCase.Triage.STATUSES),
                given.all("owner"),
                filter.patterns(),
                filter.severities(),
                given.all("open").isEmpty() ? null : given.flag("open", true),
                filter.earliest(),
                filter.latest(),
                filter.vertices(),
                filter.words());
        long after = given.number("after", 0);
        long before = given.number("before", Long.MAX_VALUE);
        List<String> order = given.choices("order", List.of("oldest", "newest", "severity"));
        if (order.contains("severity")) {
            SEVERITIES.stream()
                    .filter(severity ->
                            query.severities().isEmpty() || query.severities().contains(severity))
                    .forEach(severity ->
                            cursors.add(() -> cases.find(query.withSeverity(severity), after, before, true)));
        } else {
            cursors.add(() -> cases.find(query, after, before, order.contains("newest")));
        }
    }

    /** Null after the last. */
    public @Nullable CaseText next() {
        while (cursor != null || !cursors.isEmpty()) {
            cursor = cursor != null ? cursor : cursors.remove().get();
            for (StoredCase stored; (stored = cursor.next()) != null; ) {
                CaseText text = new CaseText(stored);
                if (text.passes(filter)) {
                    return text;
                }
            }
            cursor = null;
        }
        return null;
    }

    public static Refusal noSuchCase(long alert) {
        return new Refusal(
                404,
                "there is no case " + alert
                        + "; its number is the seq of an occur event, and one that nobody has touched goes with its events");
    }
}
