package org.chronomatch.io.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes rows of cells under a header. A cell is anything that {@link Json} takes, and nothing is left in a buffer. */
interface Rows {
    /** Writes the names of the columns, given those whose cells are dates in ISO 8601. */
    void writeHeader(List<String> names, Set<Integer> dateColumns) throws IOException;

    void writeRow(List<? extends @Nullable Object> cells) throws IOException;

    /** For CSV or Parquet. */
    static Rows of(EventWriter.Format format, OutputStream out) {
        return format == EventWriter.Format.CSV ? new CsvLines(out) : new ParquetOutput.Lines(out);
    }
}
