package org.chronomatch.io;

import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the layout of a file. Null means that it is to be recognised.
 *
 * @param quote like {@code escape}, {@link #NONE} if the file has none
 * @param skipLines how many lines at the top are passed over unread
 * @param header whether the first line after those names the columns
 * @param sheet of a workbook
 * @param records the dotted name of the list that holds the records of a JSON document; empty if it has no wrapper
 */
public record Dialect(
        @Nullable Character delimiter,
        @Nullable Character quote,
        @Nullable Character escape,
        long skipLines,
        @Nullable Boolean header,
        @Nullable String sheet,
        @Nullable String records) {
    /** In the place of a character. */
    public static final char NONE = 0;

    /** Recognise everything. */
    public static final Dialect UNKNOWN = new Dialect(null, null, null, 0, null, null, null);

    /** The same choice of lines, in a text that has this delimiter and no quotes. */
    public Dialect splitOnlyBy(char separator) {
        return new Dialect(separator, NONE, NONE, skipLines, header, sheet, records);
    }
}
