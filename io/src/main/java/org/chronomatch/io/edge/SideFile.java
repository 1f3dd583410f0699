package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.RowReader;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.row.TypeTallies;
import org.chronomatch.io.row.TypedRows;

/** Opens a file that goes with the edges, such as a table of vertices. It is read whole, and no line of it may be skipped. */
final class SideFile {
    /** Reads the rows. A {@link BadRecord} that it throws is given its line. */
    interface Reading {
        void from(RowReader rows) throws IOException;
    }

    private SideFile() {}

    static void read(
            Source source, InputOptions options, Consumer<String> cautions, String withoutHeader, Reading reading) {
        try (Table table = new Table(source, Source.Progress.NONE, options, cautions, false);
                RowReader rows = new TypedRows(table, options, new TypeTallies())) {
            try {
                if (rows.header().isPresent()
                        && table.layout().filter(layout -> !layout.hasHeader()).isPresent()) {
                    throw BadRecord.fatal(withoutHeader);
                }
                reading.from(rows);
            } catch (BadRecord bad) {
                throw InputException.atLine(source.name(), Math.max(1, rows.line()), bad.problem());
            }
        } catch (IOException e) {
            throw InputException.of(source.name(), e);
        }
    }
}
