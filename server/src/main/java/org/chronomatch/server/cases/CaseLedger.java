package org.chronomatch.server.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.EventTimes;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.store.CaseTable;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.StoredCase;
import org.jspecify.annotations.Nullable;

/** Keeps the cases in step with events, which it reads as JSON. It is for the store's writer, within the open transaction. */
final class CaseLedger {
    private final CaseTable table;
    private final TimeScale scale;

    CaseLedger(CaseTable table, TimeScale scale) {
        this.table = table;
        this.scale = scale;
    }

    /** Opens the case of an occurrence. Its peak is 0 if that is not followed. */
    void open(long seq, Map<String, @Nullable Object> event, long peak) {
        String identity = AlertIdentity.of(event);
        boolean isGroup = event.containsKey("group");
        if (isGroup) {
            // After a rewind a group may occur again with no expiry in between.
            table.latest(identity).filter(CaseTable.Head::isOpen).ifPresent(earlier -> endEarly(earlier, seq));
        }
        Long expires = isGroup || !event.containsKey("expires") ? null : ticksOf(event.get("expires"));
        table.add(
                new CaseTable.Head(
                        seq,
                        JsonTree.text(event.get("pattern")),
                        JsonTree.text(event.get("severity")),
                        ticksOf(event.get("time")),
                        expires,
                        identity,
                        peak,
                        isGroup || expires != null),
                Json.of(event));
        table.index(seq, CaseText.valuesIn(event));
    }

    private long ticksOf(@Nullable Object time) {
        return EventTimes.ticksOf(JsonTree.text(time), scale);
    }

    private static long countOf(@Nullable Object count) {
        return Long.parseLong(JsonTree.text(count));
    }

    /** The case that an update or an expiry is about. After a rewind, that may have ended once already. */
    Optional<CaseTable.Head> caseOf(Map<String, @Nullable Object> event) {
        String identity = AlertIdentity.of(event);
        Optional<CaseTable.Head> latest = table.latest(identity);
        return latest.isEmpty() || latest.get().isOpen() || event.containsKey("group")
                ? latest
                : table.oldestOpen(identity).or(() -> latest);
    }

    /** Adds an update or an expiry to its case. Returns whether that has made a closed case new again. */
    boolean follow(CaseTable.Head head, long seq, Map<String, @Nullable Object> event) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("seq", seq);
        entry.putAll(CaseText.entryFor(event));
        boolean ends = "expire".equals(event.get("event"));
        boolean reopens = !ends && table.renew(head.alert());
        if (reopens) {
            entry.put("status", StoredCase.Triage.NEW);
        }
        if (ends) {
            table.end(head.alert(), seq);
        }
        table.addToHistory(head.alert(), Json.of(entry));
        return reopens;
    }

    /** Ends an alert for good, though its rule has not. */
    void endEarly(CaseTable.Head head, long seq) {
        if (head.expires() != null) {
            table.setExpiry(head.alert(), Long.MIN_VALUE);
        }
        table.end(head.alert(), seq);
    }

    /** Takes a count of the group as its peak if it is the highest, with the evidence that a text shows. That may come after its count. */
    void raisePeak(CaseTable.Head head, long count, boolean isCapped, Supplier<String> group) {
        if (count > head.peak()) {
            table.setPeak(head.alert(), count);
        } else if (count < head.peak()
                || !isCapped
                || new CaseText(table.get(head.alert()).orElseThrow()).countOfPeakEvidence() >= count) {
            return;
        }
        Map<String, @Nullable Object> atPeak = CaseText.asOfPeak(JsonTree.object(group.get()), count);
        if (!JsonTree.asArray(atPeak.get("peak_evidence")).isEmpty()) {
            table.setTextAtPeak(head.alert(), Json.of(atPeak));
            reindex(head.alert(), table);
        }
    }

    static void reindex(long alert, CaseTable table) {
        table.index(alert, CaseText.valuesIn(new CaseText(table.get(alert).orElseThrow()).searched()));
    }

    /** Makes cases of the events that a version without cases has kept. */
    void catchUpWith(Journal events) {
        for (List<Journal.Entry> page = events.read(0, Long.MAX_VALUE);
                !page.isEmpty();
                page = events.read(page.get(page.size() - 1).seq(), Long.MAX_VALUE)) {
            page.forEach(this::catchUpWith);
        }
    }

    private void catchUpWith(Journal.Entry entry) {
        Map<String, @Nullable Object> event = JsonTree.object(entry.text());
        event.remove("seq");
        switch (JsonTree.text(event.get("event"))) {
            case "occur" -> open(entry.seq(), event, 0);
            case "update", "expire" ->
                caseOf(event).ifPresent(head -> {
                    follow(head, entry.seq(), event);
                    raisePeak(head, event.containsKey("peak") ? countOf(event.get("peak")) : 0, false, entry::text);
                });
            default -> {}
        }
    }
}
