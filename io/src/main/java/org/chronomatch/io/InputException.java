package org.chronomatch.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Input that cannot be used. The message gives the place, the cause and a way out. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String place;
    private final long line;
    private final String problem;
    private final boolean skippable;

    public InputException(String place, String problem) {
        this(place, 0, problem, false);
    }

    /**
     * A fault at a record.
     *
     * @param line that which the place names, or 0
     * @param skippable whether the reading could have gone on past it
     */
    public InputException(String place, long line, String problem, boolean skippable) {
        super(place + ": " + problem);
        this.place = place;
        this.line = line;
        this.problem = problem;
        this.skippable = skippable;
    }

    public static InputException atLine(String input, long line, String problem) {
        return new InputException(input + ", line " + line, line, problem, false);
    }

    /** Says in plain words why a file could not be opened, read or written. */
    public static InputException of(String place, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new InputException(place, "no such file; check the name and the folder");
        }
        if (cause instanceof AccessDeniedException) {
            return new InputException(place, "permission denied; check who may use the file");
        }
        return new InputException(place, cause.getMessage() + "; check the file and the disk that it is on");
    }

    /** The line of the fault, or 0. */
    public long line() {
        return line;
    }

    /** The message without its place. */
    public String problem() {
        return problem;
    }

    /** The same fault, for a front end that has {@code --skip-bad}. */
    public InputException withSkipHint() {
        return skippable
                ? new InputException(place, line, problem + " (--skip-bad goes on past such records)", false)
                : this;
    }
}
