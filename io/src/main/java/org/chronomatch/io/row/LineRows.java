package org.chronomatch.io.row;

import java.io.IOException;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.text.Texts;

/** What the formats with one record a line have in common. */
abstract class LineRows implements RowReader {
    final Lines lines;

    LineRows(Lines lines) {
        this.lines = lines;
    }

    static BadRecord wrongWidth(int found, int expected) {
        return BadRecord.of("the record has " + Texts.counted(found, "field", "fields") + " where " + expected
                + " are expected; "
                + (found < expected
                        ? "it may be cut off, so complete it"
                        : "quote or remove stray separators, or check --delimiter and --skip-lines"));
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
