package org.chronomatch.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Input that cannot be used. The message gives the place, the cause and a way out. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String place, String problem) {
        super(place + ": " + problem);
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
}
