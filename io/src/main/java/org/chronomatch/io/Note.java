package org.chronomatch.io;

/** Something that a reader has to say which does not stop it. */
public record Note(Kind kind, String place, String text) {
    /** What a note is about. */
    public enum Kind {
        /** How an input is being read. */
        DESCRIPTION,
        /** Something that was assumed, or that looks like a mistake. */
        CAUTION,
        /** The first record that was skipped. */
        SKIPPED_RECORD
    }

    @Override
    public String toString() {
        return place + ": " + text;
    }
}
