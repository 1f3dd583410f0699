package org.chronomatch.server.store;

/** The store cannot be read or written. The message says why, and what to do. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean damaged;

    private StoreException(String message, boolean damaged) {
        super(message);
        this.damaged = damaged;
    }

    static StoreException damaged(String detail) {
        return new StoreException(
                "the store is damaged (" + detail
                        + "); restore the state folder from a backup, or move it away to start afresh",
                true);
    }

    static StoreException of(java.sql.SQLException cause) {
        int corrupt = 11;
        int notADatabase = 26;
        int code = cause.getErrorCode() & 0xFF;
        return code == corrupt || code == notADatabase
                ? damaged(String.valueOf(cause.getMessage()))
                : new StoreException(
                        "the store cannot be written, most likely because the disk is full (" + cause.getMessage()
                                + "); free some space and try again",
                        false);
    }

    /** False if the fault is the disk's, and may pass. */
    public boolean isDamage() {
        return damaged;
    }
}
