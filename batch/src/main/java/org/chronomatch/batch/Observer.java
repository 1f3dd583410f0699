package org.chronomatch.batch;

import java.util.Collection;
import java.util.function.Supplier;
import org.chronomatch.Event;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;

/** Watches the occurrences of a run go by, in order of time, beside whatever writes them. */
public interface Observer {
    /**
     * Takes one occurrence.
     *
     * @param vertices the ids of its match, or of its group
     * @param json makes the event's text, for the few that are worth it
     */
    void occurred(long time, Collection<String> vertices, Supplier<String> json);

    /** A writer that also shows this observer what it writes. */
    default EventWriter beside(EventWriter writer, TimeText times) {
        JsonEvents json = new JsonEvents(times);
        return event -> {
            if (event.type() == Event.Type.OCCUR) {
                Collection<String> ids = event.group()
                        .map(group -> group.vertices().values())
                        .orElseGet(() -> event.match().vertices().values().stream()
                                .map(Vertex::id)
                                .toList());
                occurred(event.time().longValue(), ids, () -> json.toJson(event));
            }
            writer.write(event);
        };
    }
}
