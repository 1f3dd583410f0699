package org.chronomatch.server.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.pipeline.Replay;
import org.chronomatch.runtime.pipeline.RuleRebuild;
import org.chronomatch.runtime.pipeline.RuleRegistry;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.cases.AlertRecorder;
import org.chronomatch.server.cases.Audit;
import org.chronomatch.server.store.Store;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Changes the rules of a {@link DurableStream} within the open transaction, with their versions, their alerts and the audit trail. */
final class StreamRules {
    private final DurableStream stream;
    private final RuleRegistry registry;
    private final RuleVersions versions;
    private final Store store;
    private final Monitoring monitoring;

    StreamRules(DurableStream stream, RuleVersions versions, Store store, Monitoring monitoring) {
        this.stream = stream;
        registry = stream.pipeline().rules();
        this.versions = versions;
        this.store = store;
        this.monitoring = monitoring;
    }

    /** Puts a rule with no replay. Unless it only rewords the one that runs, it starts with an empty window. */
    RuleOutcome put(Rule rule, String by) {
        return put(rule, by, false);
    }

    private RuleOutcome put(Rule rule, String by, boolean isUpToDate) {
        boolean wasThere = registry.named(rule.name()).isPresent();
        boolean isKnown = registry.names().contains(rule.name());
        boolean loses = isKnown
                && stream.hasStarted()
                && !registry.continues(rule, stream.times().scale());
        AlertRecorder.Difference alerts =
                loses ? stream.alerts().endAll(rule.name(), clock()) : AlertRecorder.Difference.NONE;
        registry.put(rule);
        noteVersion(rule, by, !isKnown, isUpToDate);
        return told(
                new RuleOutcome(
                        rule.name(),
                        wasThere,
                        alerts,
                        null,
                        !loses
                                ? ""
                                : "the rule " + Texts.quote(rule.name())
                                        + " starts with an empty window, which has ended "
                                        + Texts.counted(alerts.ended(), "open alert", "open alerts")
                                        + "; to run it over the stored edges, put it with ?replay=true, or start the service with --replay"));
    }

    /** Gives a suspended rule other parameters, with which it will be resumed. */
    RuleOutcome putSuspended(Rule rule, String by) {
        reword(rule, by);
        return new RuleOutcome(
                rule.name(),
                true,
                AlertRecorder.Difference.NONE,
                null,
                "the rule " + Texts.quote(rule.name()) + " has the new value, but is still suspended");
    }

    /** Gives a rule another wording, and leaves all else as it is. */
    void reword(Rule rule, String by) {
        registry.reword(rule);
        noteVersion(rule, by, false, false);
        stream.rulesChanged();
    }

    /** Starts to build those of some rules that a replay could change; null if there are none. */
    @Nullable
    RuleRebuild startRebuild(List<Rule> rules) {
        long dropped = store.edges().droppedThrough();
        List<Rule> behind = rules.stream()
                .filter(rule -> stream.hasStarted() && !registry.isUpToDate(rule, dropped))
                .toList();
        return behind.isEmpty() ? null : new RuleRebuild(stream.pipeline(), behind, dropped);
    }

    /** Gives a rebuild the last edges, and refuses if one of its rules has run out of a budget. It changes nothing else. */
    void finishReplay(RuleRebuild rebuild) {
        rebuild.replay().catchUp(store.edges(), clock());
        Replays.refuseOverrun(rebuild.replay());
    }

    /** Puts a rule that has been replayed, or that has needed no replay. */
    RuleOutcome putReplayed(Rule rule, @Nullable RuleRebuild rebuild, String by) {
        String name = rule.name();
        if (rebuild == null || !rebuild.has(name)) {
            return replayed(put(rule, by, true), 0, Long.MIN_VALUE);
        }
        boolean wasThere = registry.named(name).isPresent();
        boolean isKnown = registry.names().contains(name);
        List<Event> occurrences = rebuild.takeOver(name, keys -> stream.alerts().isReported(rule.pattern(), keys));
        List<List<String>> groups = new ArrayList<>();
        registry.forEachOpen(name, (keys, since) -> groups.add(keys));
        AlertRecorder.Difference alerts = stream.alerts()
                .changeTo(rule.pattern(), occurrences, groups, clock(), () -> noteVersion(rule, by, !isKnown, true));
        return replayed(
                new RuleOutcome(name, wasThere, alerts, null, ""),
                rebuild.replay().edges(),
                rebuild.replay().firstTime());
    }

    private RuleOutcome replayed(RuleOutcome put, long edges, long from) {
        long dropped = store.edges().droppedThrough();
        boolean isComplete = Replay.exactAfter(dropped, registry.historyOf(put.rule())) <= clock();
        return told(
                new RuleOutcome(
                        put.rule(),
                        put.wasThere(),
                        put.alerts(),
                        new RuleOutcome.Replayed(edges, from, isComplete),
                        isComplete
                                ? ""
                                : "less was stored than the rule " + Texts.quote(put.rule()) + " needs: edges up to "
                                        + stream.times().format(dropped)
                                        + " are gone, so its alerts may be wrong until its window has filled; --retain keeps edges for longer"));
    }

    private void noteVersion(Rule rule, String by, boolean isNew, boolean isReplayed) {
        if (isNew || versions.differs(rule)) {
            versions.add(rule, by, isReplayed);
        } else if (isReplayed) {
            audit(by, "replay", rule.name());
        }
    }

    /** A store of an earlier format has rules, but no versions of them. */
    void numberOldRules() {
        registry.all().stream()
                .map(RuleStatus::rule)
                .filter(rule -> versions.of(rule.name()) == 0)
                .forEach(rule -> versions.add(rule, Audit.SERVICE, false));
    }

    private RuleOutcome told(RuleOutcome outcome) {
        stream.rulesChanged();
        if (!outcome.warning().isEmpty()) {
            monitoring.metrics().later(() -> monitoring.log().accept("warning: " + outcome.warning()));
        }
        return outcome;
    }

    void remove(String name, String by) {
        registry.remove(name);
        audit(by, "delete", name);
        stream.rulesChanged();
    }

    void audit(String by, String action, String rule) {
        new Audit(store.audit()).add(by, "rule", action, Map.of("name", rule, "version", versions.of(rule)));
    }

    private long clock() {
        return stream.pipeline().clock().clock();
    }
}
