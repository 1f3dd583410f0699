package org.chronomatch.server.store;

import java.sql.SQLException;
import org.sqlite.SQLiteErrorCode;

/** The store cannot be read or written. The message says why, and what to do. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why. All but damage may pass. */
    public enum Reason {
        DAMAGE,
        LOCK,
        DISK
    }

    private final Reason reason;

    private StoreException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    static StoreException damaged(String detail) {
        return new StoreException(
                Reason.DAMAGE,
                "the store is damaged (" + detail
                        + "); restore the state folder from a backup, or move it away to start afresh");
    }

    static StoreException of(SQLException cause) {
        String detail = String.valueOf(cause.getMessage());
        return switch (SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF)) {
            case SQLITE_CORRUPT, SQLITE_NOTADB -> damaged(detail);
            case SQLITE_BUSY, SQLITE_LOCKED ->
                new StoreException(
                        Reason.LOCK, "another program has locked the store; end its transaction, and try again");
            case SQLITE_FULL, SQLITE_IOERR ->
                new StoreException(
                        Reason.DISK,
                        "the store cannot be written, most likely because the disk is full (" + detail
                                + "); free some space and try again");
            default ->
                new StoreException(
                        Reason.DISK,
                        "the store cannot be written (" + detail
                                + "); check the state folder, its permissions and its disk, and try again");
        };
    }

    public Reason reason() {
        return reason;
    }
}
