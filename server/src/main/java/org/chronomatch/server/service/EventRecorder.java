package org.chronomatch.server.service;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.chronomatch.Event;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.server.store.Store;
import org.chronomatch.text.Texts;

/** Writes what the rules find, and the edges that are set aside, to the store's journals, within the open transaction. */
final class EventRecorder implements RuleListener {
    private static final int KEPT_ASIDE = 100_000;

    private final Store store;
    private final Metrics metrics;
    private final Warnings warnings;
    private final Consumer<String> log;
    private TimeText times = new TimeText(TimeScale.SECONDS, false);
    private JsonEvents json = new JsonEvents(times);

    EventRecorder(Store store, Metrics metrics, Warnings warnings, Consumer<String> log) {
        this.store = store;
        this.metrics = metrics;
        this.warnings = warnings;
        this.log = log;
    }

    /** Call once the unit of time is known. */
    void setTimes(TimeText times) {
        this.times = times;
        json = new JsonEvents(times);
    }

    @Override
    public void event(Event event) {
        store.events().append(json.toJson(event));
        String rule = event.pattern().name();
        Event.Type type = event.type();
        metrics.later(() -> metrics.countEvent(rule, type));
    }

    @Override
    public void skipped(Skip skip, Edge edge) {
        metrics.later(() -> {
            metrics.countSkip(skip.rule().name());
            warnings.skipped(skip, edge);
        });
    }

    @Override
    public void suspended(Rule rule, long clock, long since, String reason) {
        Map<String, Object> event = new LinkedHashMap<>();
        event.put("event", "suspend");
        event.put("pattern", rule.name());
        event.put("time", times.value(clock));
        event.put("since", times.value(since));
        event.put("reason", reason);
        store.events().append(Json.of(event));
        metrics.later(() -> log.accept("warning: the rule " + Texts.quote(rule.name()) + " is suspended: " + reason));
    }

    void setAside(Edge edge, Admission why) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("reason", Receipt.reasonFor(why));
        entry.put("edge", new Json.Raw(json.toJson(edge)));
        store.late().append(Json.of(entry));
        store.late().dropThrough(store.late().appended() - KEPT_ASIDE);
        metrics.later(() -> metrics.countAside(Receipt.reasonFor(why)));
    }
}
