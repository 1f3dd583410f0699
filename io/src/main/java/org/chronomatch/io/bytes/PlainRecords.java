package org.chronomatch.io.bytes;

/**
 * Gives many records at a time as cells, for as long as they are <em>plain</em>: the reader of single records would give just these
 * cells. It only looks ahead. The records that its caller does not {@link #take} are read one by one, like those that are not plain.
 */
public interface PlainRecords {
    /** Reads more of the input, unless some whole records are at hand. On a pipe that may wait. */
    default void readAhead() {}

    /** The cells of the plain records that come next, of at most so many. There may be none. */
    Cells look(int mostRecords);

    /** Uses up the first so many records of the last look. */
    void take(int count);

    /** The line of a record of the last look, or in a format with no lines its number. */
    long number(int index);

    /** Such a record as text. It is at hand until the next record is read. */
    String text(int index);
}
