package org.chronomatch.io.row;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.chronomatch.io.bytes.PlainRecords;
import org.jspecify.annotations.Nullable;

/** Reads rows one by one. After a {@link BadRecord} that is skippable, it goes on with the next. */
public interface RowReader extends Closeable {
    /** The next row, or null at the end. */
    @Nullable
    Row next() throws IOException;

    /** The columns of the rows to come, if the format has a header. */
    Optional<Schema> header();

    /** The line on which the last row began; in a format with no lines, its number. */
    long line();

    /** The last record as text, even if it was bad. */
    String record();

    /** What can cut the next records many at a time, into cells like those of the last row; null if nothing can just now. */
    default @Nullable PlainRecords plainRecords() {
        return null;
    }
}
