package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.List;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.value.TimeParser;

/** What the two formats that are read straight from bytes have in common. Neither has properties. */
abstract class LineEdges implements FormatReader {
    final Lines lines;
    final Reading reading;
    final TimeParser times;

    LineEdges(Lines lines, Reading reading, TimeParser times) {
        this.lines = lines;
        this.reading = reading;
        this.times = times;
        reading.needs().ofEdges().forEach((name, need) -> {
            if (reading.needs().areStrict()) {
                throw BadRecord.fatal(Needs.lacking(name, need, List.of()));
            }
        });
    }

    final Vertex vertex(int word) {
        long number = lines.wholeNumber(word);
        return number >= 0 ? Vertex.of(number) : Vertex.of(lines.word(word));
    }

    final long time(int word) {
        long number = lines.wholeNumber(word);
        return number >= 0 ? times.parse(number) : times.parse(lines.word(word));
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
