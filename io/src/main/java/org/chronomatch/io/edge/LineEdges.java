package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.chronomatch.catalog.Catalog;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.time.TimeParser;

/** What the two formats that are read straight from bytes have in common. Neither has properties. */
abstract class LineEdges implements FormatReader {
    final Lines lines;
    final ReadContext context;
    final TimeParser times;

    LineEdges(Lines lines, ReadContext context, TimeParser times) {
        this.lines = lines;
        this.context = context;
        this.times = times;
    }

    final long time(int word) {
        long number = lines.wholeNumber(word);
        return number >= 0 ? times.parse(number) : times.parse(lines.word(word));
    }

    @Override
    public final Catalog catalog(String input, String place, Catalog.Stage stage) {
        boolean labelled = hasLabels();
        return new Catalog(
                input,
                place,
                stage,
                List.of(),
                Set.of(),
                labelled ? List.of("label") : List.of(),
                labelled || context.vertices().hasLabels(),
                Set.of(),
                Catalog.Doubts.NONE);
    }

    /** Whether its edges and vertices have labels. */
    abstract boolean hasLabels();

    @Override
    public final boolean hasHeader() {
        return true;
    }

    @Override
    public final long line() {
        return lines.number();
    }

    @Override
    public final String record() {
        return lines.text();
    }

    @Override
    public final void close() throws IOException {
        lines.close();
    }
}
