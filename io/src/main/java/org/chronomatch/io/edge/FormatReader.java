package org.chronomatch.io.edge;

import org.chronomatch.catalog.Catalog;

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
}
