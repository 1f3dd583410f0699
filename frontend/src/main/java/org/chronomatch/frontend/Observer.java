package org.chronomatch.frontend;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.chronomatch.Event;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;

/** Watches the events of a run go by, in order of time, beside whatever writes them. */
public interface Observer {
    /**
     * Takes one event.
     *
     * @param keys those of its group, or else the ids of its match's vertices
     * @param json makes its {@linkplain JsonEvents#toFullJson full text}, for the few that are worth it
     */
    void saw(Event.Type type, String rule, long time, Map<String, String> keys, Supplier<String> json);

    /** A writer that also shows this observer what it is given. */
    default EventWriter beside(EventWriter writer, TimeText times, Detail detail) {
        JsonEvents json = new JsonEvents(times);
        return event -> {
            saw(
                    event.type(),
                    event.pattern().name(),
                    event.time().longValue(),
                    keysOf(event),
                    () -> json.toFullJson(event));
            if (detail.writes(event.type())) {
                writer.write(event);
            }
        };
    }

    /** Those of its group, or else the ids of its match's vertices. */
    static Map<String, String> keysOf(Event event) {
        Map<String, String> ids = new LinkedHashMap<>();
        event.group()
                .ifPresentOrElse(
                        group -> ids.putAll(group.keys()),
                        () -> event.match().vertices().forEach((name, vertex) -> ids.put(name, vertex.id())));
        return ids;
    }
}
