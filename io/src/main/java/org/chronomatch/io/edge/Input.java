package org.chronomatch.io.edge;

import java.io.IOException;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.Table;
import org.jspecify.annotations.Nullable;

/** The good edges of one source, in its own order. A bad record is skipped, or ends the reading with its place. */
public final class Input implements EdgeReader {
    public static final String SKIP_HINT = " (--skip-bad goes on past such records)";

    private final Source source;
    private final Reading reading;
    private final Table table;
    private final FormatReader format;
    private boolean described;

    public Input(Source source, Source.Monitor monitor, Reading reading) {
        this.source = source;
        this.reading = reading;
        try {
            table = new Table(source, monitor, reading.options(), this::note, true);
            format = open();
        } catch (IOException e) {
            throw InputException.of(source.name(), e);
        }
    }

    private FormatReader open() throws IOException {
        Layout layout = table.layout().orElse(null);
        try {
            if (layout != null && layout.format() == Layout.Format.TCM) {
                return new TcmEdges(table.lines(), reading, this::note);
            }
            if (layout != null && EdgeList.fits(layout, reading.options())) {
                return new EdgeList(table, layout, reading, this::note);
            }
            return new RowEdges(table, reading, this::note);
        } catch (BadRecord bad) {
            table.close();
            throw new InputException(
                    source.name() + (layout == null ? "" : ", line " + layout.firstLine()), bad.problem());
        }
    }

    private void note(String note) {
        reading.note(source.name() + ": " + note);
    }

    @Override
    public @Nullable Edge next() {
        while (true) {
            try {
                Edge edge = format.next();
                if (!described) {
                    described = true;
                    note(edge == null ? "no edges" : format.description());
                }
                return edge;
            } catch (BadRecord bad) {
                reading.skipPosition();
                reject(bad);
            } catch (IOException e) {
                throw InputException.of(place(), e);
            }
        }
    }

    /** Treats the last record as bad. */
    public void reject(BadRecord bad) {
        if (!bad.isSkippable()) {
            throw new InputException(place(), bad.problem());
        }
        if (!reading.skip(source.name(), format.line(), bad.problem(), format.record())) {
            throw new InputException(place(), bad.problem() + SKIP_HINT);
        }
    }

    /** Where the last record is. */
    public String place() {
        return source.name() + (table.layout().isPresent() ? ", line " : ", row ") + Math.max(1, format.line());
    }

    /** The line of the last record. */
    public long line() {
        return format.line();
    }

    /** The last record as text. */
    public String record() {
        return format.record();
    }

    @Override
    public void close() throws IOException {
        format.close();
        table.close();
    }
}
