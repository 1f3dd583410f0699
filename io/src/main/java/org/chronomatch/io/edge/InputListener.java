package org.chronomatch.io.edge;

import org.chronomatch.catalog.Catalog;
import org.chronomatch.io.Note;

/** Hears what a reader has to tell besides its edges. */
public interface InputListener {
    /** Hears nothing. */
    InputListener NONE = new InputListener() {};

    default void note(Note note) {}

    /** What the input holds, as far as it has been read. This may throw to end the reading. */
    default void catalog(Catalog catalog) {}
}
