package org.chronomatch.cli;

import java.io.IOException;

/** A command whose options have been read. */
interface Action {
    /** Returns the exit status. */
    int run(Console console) throws IOException;
}
