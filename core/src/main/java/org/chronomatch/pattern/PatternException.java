package org.chronomatch.pattern;

/** A pattern that cannot be run. The message gives the cause and a way out. */
public final class PatternException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. */
    public PatternException(String message) {
        super(message);
    }
}
