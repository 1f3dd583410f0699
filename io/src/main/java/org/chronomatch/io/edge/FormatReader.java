package org.chronomatch.io.edge;

import org.chronomatch.catalog.Catalog;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.io.bytes.Cells;
import org.chronomatch.io.bytes.PlainRecords;
import org.jspecify.annotations.Nullable;

/** The edges of one format. After a {@link BadRecord} that is skippable, it goes on with the next record. */
interface FormatReader extends EdgeReader {
    /** The line of the last record. */
    long line();

    /** The last record as text. */
    String record();

    /** How the input is being read; known once there has been an edge. */
    String description();

    /** Whether its columns are known before its first record. */
    boolean hasHeader();

    /** What it has shown so far. Unless it {@link #hasHeader}, there must have been an edge. */
    Catalog catalog(String input, String place, Catalog.Stage stage);

    /** Whether the last edge's record had a doubt about its columns that none before it had. */
    default boolean hasNewDoubt() {
        return false;
    }

    /** What can cut its next records many at a time; null if nothing can just now. There must have been an edge. */
    default @Nullable PlainRecords plainRecords() {
        return null;
    }

    /** The edges of the first rows that those have given. There may be none. */
    default EdgeBatch edgesOf(Cells cells) {
        throw new IllegalStateException("it has no plain records");
    }
}
