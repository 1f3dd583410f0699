package org.chronomatch.io.edge;

/** The edges of one format. After a {@link BadRecord} that is skippable, it goes on with the next record. */
interface FormatReader extends EdgeReader {
    /** The line of the last record. */
    long line();

    /** The last record as text. */
    String record();

    /** How the input is being read; known once there has been an edge. */
    String description();
}
