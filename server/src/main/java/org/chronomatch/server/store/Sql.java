package org.chronomatch.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;

/** One connection, for one thread at a time. Every value is a parameter, and never part of a statement. */
final class Sql implements Closeable {
    /** Reads one row of a result. */
    interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    /** SQLite may roll back by itself at an error, after which further writes would each be committed on their own. */
    private @Nullable StoreException failure;

    Sql(Path file) {
        try {
            connection = JDBC.createConnection("jdbc:sqlite:" + file.toUri(), settings());
        } catch (SQLException e) {
            throw StoreException.of(e);
        }
    }

    /** Else the driver would follow each insert with a query of its own. */
    private static Properties settings() {
        Properties settings = new Properties();
        settings.setProperty("jdbc.get_generated_keys", "false");
        return settings;
    }

    void run(String sql, @Nullable Object... values) {
        query(sql, row -> true, values);
    }

    <T> List<T> query(String sql, RowMapper<T> mapper, @Nullable Object... values) {
        List<T> rows = new ArrayList<>();
        scan(sql, row -> rows.add(mapper.map(row)), values);
        return rows;
    }

    /** Goes through a result for as long as the visitor returns true. */
    void scan(String sql, RowMapper<Boolean> visitor, @Nullable Object... values) {
        if (failure != null) {
            throw failure;
        }
        try {
            PreparedStatement statement = statements.get(sql);
            if (statement == null) {
                statement = connection.prepareStatement(sql);
                statements.put(sql, statement);
            }
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, values[i]);
            }
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next() && visitor.map(rows)) {}
                }
            }
        } catch (SQLException e) {
            failure = StoreException.of(e);
            throw failure;
        }
    }

    long number(String sql, @Nullable Object... values) {
        return query(sql, row -> row.getLong(1), values).stream().findFirst().orElse(0L);
    }

    /** Ends any transaction, and makes the connection usable again after an error. */
    void recover() {
        try (java.sql.Statement rollback = connection.createStatement()) {
            for (PreparedStatement statement : statements.values()) {
                statement.close();
            }
            rollback.execute("ROLLBACK");
        } catch (SQLException noneWasOpen) {
            // SQLite had rolled back already.
        }
        statements.clear();
        failure = null;
    }

    /** SQLite checks its own structure, but not the bytes of a value. */
    static long checksum(byte[] data) {
        CRC32C crc = new CRC32C();
        crc.update(data);
        return crc.getValue();
    }

    static byte[] checkedData(ResultSet row) throws SQLException {
        byte[] data = row.getBytes("data");
        if (data == null || checksum(data) != row.getLong("checksum")) {
            throw StoreException.damaged("a record fails its checksum");
        }
        return data;
    }

    static String checkedText(ResultSet row) throws SQLException {
        return new String(checkedData(row), UTF_8);
    }

    /** Runs a statement whose last two parameters are the checksum and the bytes of a text. */
    void runWithText(String sql, String text, Object... values) {
        byte[] data = text.getBytes(UTF_8);
        run(
                sql,
                Stream.concat(Stream.of(values), Stream.of(checksum(data), data))
                        .toArray());
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw StoreException.of(e);
        }
    }
}
