package org.chronomatch.server.store;

import java.io.Closeable;
import java.nio.file.Path;
import java.util.function.Function;

/** A connection on which any thread may read what is committed, while the store's writer goes on. */
final class ReadConnection implements Closeable {
    private final Sql sql;

    ReadConnection(Path file) {
        sql = new Sql(file);
    }

    /** All that a reading sees is of one commit. */
    synchronized <T> T read(Function<Sql, T> reading) {
        try {
            sql.run("BEGIN");
            T result = reading.apply(sql);
            sql.run("COMMIT");
            return result;
        } catch (RuntimeException | Error e) {
            sql.recover();
            throw e;
        }
    }

    @Override
    public synchronized void close() {
        sql.close();
    }
}
