package org.chronomatch.io.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.chronomatch.Event;
import org.chronomatch.pattern.TemporalPattern;

/** Writes events in one format. */
public interface EventWriter {
    /** How events are written. */
    enum Format {
        JSONL,
        CSV,
        TABLE;

        public EventWriter writer(List<TemporalPattern> rules, TimeText times, OutputStream out) throws IOException {
            return switch (this) {
                case JSONL -> JsonEvents.writer(times, out);
                case CSV -> CsvEvents.writer(rules, times, out);
                case TABLE -> TableEvents.writer(rules, times, out);
            };
        }
    }

    /** Writes one event whole; nothing is left in a buffer of the writer's own. */
    void write(Event event) throws IOException;
}
