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
            if (this == TABLE) {
                return new TableEvents(rules, times, out, true);
            }
            writeHeader(rules, times, out);
            return rowWriter(rules, times, out);
        }

        /** For rows that are written elsewhere, by a {@link #rowWriter}. */
        public void writeHeader(List<TemporalPattern> rules, TimeText times, OutputStream out) throws IOException {
            if (this == CSV) {
                CsvEvents.writeHeader(rules, times, out);
            } else if (this == TABLE) {
                new TableEvents(rules, times, out, false).writeHeader();
            }
        }

        /** A writer that leaves the header out. */
        public EventWriter rowWriter(List<TemporalPattern> rules, TimeText times, OutputStream out) {
            return switch (this) {
                case JSONL -> JsonEvents.writer(times, out);
                case CSV -> CsvEvents.writer(rules, times, out);
                case TABLE -> new TableEvents(rules, times, out, false);
            };
        }
    }

    /** Writes one event whole; nothing is left in a buffer of the writer's own. */
    void write(Event event) throws IOException;
}
