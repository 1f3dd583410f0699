package org.chronomatch.io.write;

import java.io.IOException;
import java.io.OutputStream;
import org.chronomatch.Event;

/** Writes events in one format. */
public interface EventWriter {
    /** How events are written. */
    enum Format {
        JSONL,
        CSV,
        TABLE,

        /** Its bytes are a file only once they have gone through a {@link ParquetOutput}. */
        PARQUET;

        public EventWriter writer(EventLayout layout, OutputStream out) throws IOException {
            if (this == TABLE) {
                return new TableEvents(layout, out, true);
            }
            writeHeader(layout, out);
            return rowWriter(layout, out);
        }

        /** For rows that are written elsewhere, by a {@link #rowWriter}. */
        public void writeHeader(EventLayout layout, OutputStream out) throws IOException {
            if (this == CSV || this == PARQUET) {
                EventColumns columns = new EventColumns(layout);
                Rows.of(this, out).writeHeader(columns.header(), columns.dateColumns());
            } else if (this == TABLE) {
                new TableEvents(layout, out, false).writeHeader();
            }
        }

        /** A writer that leaves the header out. */
        public EventWriter rowWriter(EventLayout layout, OutputStream out) {
            return switch (this) {
                case JSONL -> JsonEvents.writer(layout.times(), out);
                case CSV, PARQUET -> {
                    EventColumns columns = new EventColumns(layout);
                    Rows rows = Rows.of(this, out);
                    yield event -> rows.writeRow(columns.rowOf(event));
                }
                case TABLE -> new TableEvents(layout, out, false);
            };
        }
    }

    /** Writes one event whole; nothing is left in a buffer of the writer's own. */
    void write(Event event) throws IOException;
}
