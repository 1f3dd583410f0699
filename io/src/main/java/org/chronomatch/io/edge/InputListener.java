package org.chronomatch.io.edge;

import java.util.List;
import java.util.Map;
import org.chronomatch.catalog.Catalog;
import org.chronomatch.io.Note;

/** Hears what a reader has to tell besides its edges. */
public interface InputListener {
    /** Hears nothing. */
    InputListener NONE = new InputListener() {};

    default void note(Note note) {}

    /** The names of some columns, and what those have been taken for that are no properties. */
    default void roles(List<String> names, Map<String, String> roles) {}

    /** What the input holds, as far as it has been read. This may throw to end the reading. */
    default void catalog(Catalog catalog) {}
}
