package org.chronomatch.server.cases;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.pipeline.RuleRegistry;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.store.CaseTable;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoredCase;
import org.jspecify.annotations.Nullable;

/**
 * Writes the events of rules to the journal, each with the id of its alert and the version of its rule, and keeps the cases in step.
 * The open cases are the alerts that clients have been told of and have not seen end. It is for the store's writer.
 */
public final class AlertRecorder {
    /** What has become of a rule's open alerts when it changed. */
    public record Difference(long ended, long opened) {
        public static final Difference NONE = new Difference(0, 0);
    }

    private final Journal events;
    private final CaseTable cases;
    private final Audit audit;
    private final CaseLedger ledger;
    private final TimeText times;
    private final JsonEvents json;
    private final boolean showsEvidence;
    private final ToLongFunction<String> versions;
    private final BiConsumer<String, Event.Type> counter;

    /**
     * Starts once the stream's unit of time is known.
     *
     * @param showsEvidence whether events do. Cases always have it
     * @param counter hears the rule and the type of each event
     */
    public AlertRecorder(
            Store store,
            TimeText times,
            boolean showsEvidence,
            ToLongFunction<String> versions,
            BiConsumer<String, Event.Type> counter) {
        events = store.events();
        cases = store.cases();
        audit = new Audit(store.audit());
        ledger = new CaseLedger(cases, times.scale());
        this.times = times;
        json = new JsonEvents(times);
        this.showsEvidence = showsEvidence;
        this.versions = versions;
        this.counter = counter;
    }

    public void record(Event event) {
        record(event, Map.of());
    }

    private void record(Event event, Map<String, Object> further) {
        String rule = event.pattern().name();
        String whole = json.toJson(event);
        Map<String, @Nullable Object> fields = JsonTree.object(whole);
        long seq = events.appended() + 1;
        boolean opens = event.type() == Event.Type.OCCUR;
        CaseTable.Head known = opens ? null : ledger.caseOf(fields).orElse(null);
        Map<String, @Nullable Object> added =
                idsOf(opens ? Long.valueOf(seq) : known == null ? null : Long.valueOf(known.alert()), rule);
        added.putAll(further);
        fields.putAll(added);
        events.append(
                JsonTree.extend(showsEvidence || event.group().isEmpty() ? whole : json.toBriefJson(event), added));
        counter.accept(rule, event.type());
        if (opens) {
            ledger.open(
                    seq,
                    fields,
                    event.group().map(group -> group.peak().orElse(0)).orElse(0L));
        } else if (known != null) {
            follow(known, event, fields);
        }
    }

    private Map<String, @Nullable Object> idsOf(@Nullable Long alert, String rule) {
        Map<String, @Nullable Object> ids = new LinkedHashMap<>();
        ids.put("alert", alert);
        ids.put("version", versions.applyAsLong(rule));
        return ids;
    }

    private void follow(CaseTable.Head head, Event event, Map<String, @Nullable Object> fields) {
        if (ledger.follow(head, events.appended(), fields)) {
            audit.add(Audit.SERVICE, "case", "reopen", Map.of("alert", head.alert(), "status", StoredCase.Triage.NEW));
        }
        event.group()
                .ifPresent(group -> ledger.raisePeak(
                        head,
                        event.type() == Event.Type.EXPIRE ? group.peak().orElse(0) : group.count(),
                        group.isEvidenceCapped(),
                        () -> json.toFullJson(event)));
    }

    /** Takes a group whose count is a new peak. */
    public void notePeak(TemporalPattern rule, Group group) {
        cases.latest(AlertIdentity.ofGroup(rule.name(), group.keys()))
                .ifPresent(head -> ledger.raisePeak(
                        head,
                        group.count(),
                        group.isEvidenceCapped(),
                        () -> json.openGroup(rule, group, head.time(), OptionalLong.empty(), Integer.MAX_VALUE)));
    }

    /** The fields {@code alert} and {@code version} of an open group. One that is held back has no alert. */
    public Map<String, @Nullable Object> idsOfGroup(String rule, Group group, boolean isHeld) {
        return idsOf(
                cases.latest(AlertIdentity.ofGroup(rule, group.keys()))
                        .filter(head -> !isHeld)
                        .map(CaseTable.Head::alert)
                        .orElse(null),
                rule);
    }

    /** Whether the group with some keys has an open case. */
    public boolean isReported(TemporalPattern rule, List<String> keys) {
        return cases.latest(AlertIdentity.ofGroup(rule, keys))
                .filter(CaseTable.Head::isOpen)
                .isPresent();
    }

    /** Ends all open alerts of a rule that is removed, or starts afresh. */
    public Difference endAll(String rule, long clock) {
        List<CaseTable.Head> open = cases.openCasesOf(rule);
        open.forEach(head -> endByRule(head, clock));
        return new Difference(open.size(), 0);
    }

    /**
     * Gives the events that lead from a rule's open alerts to those of its next version.
     *
     * @param occurrences those of the alerts that the next version has open and does not hold back
     * @param groups the keys of all its open groups
     * @param between runs after the expiries, which are the old version's, and before the occurrences
     */
    public Difference changeTo(
            TemporalPattern rule, List<Event> occurrences, List<List<String>> groups, long clock, Runnable between) {
        List<CaseTable.Head> before = cases.openCasesOf(rule.name());
        Map<String, Deque<CaseTable.Head>> unclaimed = new HashMap<>();
        before.forEach(head -> unclaimed
                .computeIfAbsent(head.identity(), identity -> new ArrayDeque<>(1))
                .add(head));
        List<Event> opened = new ArrayList<>();
        for (Event event : occurrences) {
            Deque<CaseTable.Head> same = unclaimed.isEmpty()
                    ? null
                    : unclaimed.get(AlertIdentity.of(JsonTree.object(json.toBriefJson(event))));
            CaseTable.Head kept = same == null ? null : same.poll();
            if (kept == null) {
                opened.add(event);
            } else if (kept.expires() != null) {
                // The next version may have another window.
                cases.setExpiry(
                        kept.alert(),
                        event.expires().min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
            }
        }
        groups.forEach(keys -> unclaimed.remove(AlertIdentity.ofGroup(rule, keys)));
        List<CaseTable.Head> ended = unclaimed.values().stream()
                .flatMap(Deque::stream)
                .sorted(Comparator.comparingLong(CaseTable.Head::alert))
                .toList();
        ended.forEach(head -> endByRule(head, clock));
        between.run();
        opened.forEach(event -> record(event, Map.of("replayed", true)));
        return new Difference(ended.size(), opened.size());
    }

    /** The event is shaped as the expiry that the old rule would have given. */
    private void endByRule(CaseTable.Head head, long clock) {
        Map<String, @Nullable Object> start =
                JsonTree.object(cases.get(head.alert()).orElseThrow().start());
        Map<String, @Nullable Object> event = new LinkedHashMap<>();
        event.put("event", "expire");
        event.put("pattern", head.pattern());
        event.put("time", times.value(clock));
        if (start.containsKey("group")) {
            event.putAll(JsonTree.select(start, "severity", "tags", "group"));
            event.put("count", 0);
            event.putAll(showsEvidence ? Map.of("peak", head.peak()) : Map.of());
        } else {
            event.putAll(JsonTree.select(start, "expires", "severity", "tags", "vertices", "edges"));
        }
        event.putAll(idsOf(head.alert(), head.pattern()));
        event.put("reason", "rule");
        events.append(Json.of(event));
        counter.accept(head.pattern(), Event.Type.EXPIRE);
        ledger.follow(head, events.appended(), event);
        ledger.endEarly(head, events.appended());
    }

    /** The open alerts after the time of a rewind. Their edges are set aside, so no rule will end them. */
    public List<Long> alertsAfter(long time) {
        return cases.rulesWithOpenCases().stream()
                .flatMap(rule -> cases.openCasesOf(rule).stream())
                .filter(head -> head.time() > time)
                .map(CaseTable.Head::alert)
                .sorted()
                .toList();
    }

    /** Ends those, with the event of the rewind. */
    public void endAlertsAfter(long time) {
        cases.rulesWithOpenCases().forEach(rule -> endWithoutEvent(rule, head -> head.time() > time));
    }

    /** After a rewind: the alerts that the wrong clock has ended are open again, and will expire again. */
    public void reopen(RuleRegistry registry, long clock) {
        for (RunningRule running : registry.running()) {
            TemporalPattern rule = running.rule().pattern();
            cases.reopenMatches(rule.name(), clock);
            registry.forEachReported(
                    rule.name(),
                    keys -> cases.latest(AlertIdentity.ofGroup(rule, keys))
                            .ifPresent(head -> cases.reopenAlert(head.alert())));
        }
    }

    /** Ends, with no event, the alerts that ended while their rule was not running, or before there were cases. */
    public void agreeWith(RuleRegistry registry, long clock) {
        for (String rule : cases.rulesWithOpenCases()) {
            if (!registry.names().contains(rule)) {
                endWithoutEvent(rule, head -> true);
            } else {
                registry.named(rule)
                        .filter(status -> status.suspension() == null)
                        .ifPresent(status -> agreeWith(status.rule().pattern(), registry, clock));
            }
        }
    }

    /** The last time stands for any later one too. */
    private void agreeWith(TemporalPattern rule, RuleRegistry registry, long clock) {
        Set<String> groups = new HashSet<>();
        registry.forEachOpen(rule.name(), (keys, since) -> groups.add(AlertIdentity.ofGroup(rule, keys)));
        for (CaseTable.Head head : cases.openCasesOf(rule.name())) {
            if (head.expires() == null && !groups.contains(head.identity())) {
                renameKeys(head, rule);
            }
        }
        endWithoutEvent(
                rule.name(),
                head -> head.expires() != null
                        ? head.expires() <= Math.min(clock, Long.MAX_VALUE - 1)
                        : !groups.contains(head.identity()));
    }

    /** To give a key another name only rewords a rule. Its events have the new name from the next start on. */
    private void renameKeys(CaseTable.Head head, TemporalPattern rule) {
        List<String> keys =
                JsonTree.asObject(JsonTree.object(
                                        cases.get(head.alert()).orElseThrow().start())
                                .get("group"))
                        .values()
                        .stream()
                        .map(JsonTree::text)
                        .toList();
        if (rule.grouping()
                .filter(grouping -> grouping.keys().size() == keys.size())
                .isPresent()) {
            cases.setIdentity(head.alert(), AlertIdentity.ofGroup(rule, keys));
        }
    }

    private void endWithoutEvent(String rule, Predicate<CaseTable.Head> isOver) {
        cases.openCasesOf(rule).stream().filter(isOver).forEach(head -> ledger.endEarly(head, events.appended()));
    }

    /** Makes cases of the events that a version without cases has kept. */
    public void makeCasesOfOldEvents() {
        ledger.catchUpWith(events);
    }
}
