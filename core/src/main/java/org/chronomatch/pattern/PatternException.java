package org.chronomatch.pattern;

/** A pattern that cannot be run. The message gives the cause and a way out. */
public final class PatternException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final int line;
    private final int column;

    /** Creates the exception. */
    public PatternException(String message) {
        this(message, 0, 0);
    }

    /** Creates the exception for a place in a pattern's text, which the message names too. */
    public PatternException(String message, int line, int column) {
        super(message);
        this.line = line;
        this.column = column;
    }

    /** The line of the fault in the pattern's text, from 1; or 0 if it has no place. */
    public int line() {
        return line;
    }

    /** Its column, likewise. */
    public int column() {
        return column;
    }
}
