package org.chronomatch.server.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The versions of rules and the values of parameters, each as a JSON object. Its methods are for the store's writer, unless they say otherwise. */
public final class Definitions {
    static final List<String> SCHEMA = List.of(
            "CREATE TABLE rule_versions (name TEXT NOT NULL, version INTEGER NOT NULL, checksum INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (name, version))",
            "CREATE TABLE parameters (name TEXT PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL)");

    private final Sql sql;
    private final ReadConnection reader;

    Definitions(Sql sql, ReadConnection reader) {
        this.sql = sql;
        this.reader = reader;
    }

    /** The highest version of each rule that there has ever been. */
    public Map<String, Long> latestVersions() {
        Map<String, Long> versions = new HashMap<>();
        sql.scan(
                "SELECT name, max(version) FROM rule_versions GROUP BY name",
                row -> versions.put(row.getString(1), row.getLong(2)) == null);
        return versions;
    }

    public Optional<String> version(String rule, long version) {
        return sql
                .query("SELECT * FROM rule_versions WHERE name = ? AND version = ?", Sql::checkedText, rule, version)
                .stream()
                .findFirst();
    }

    public void addVersion(String rule, long version, String json) {
        sql.runWithText("INSERT INTO rule_versions VALUES (?, ?, ?, ?)", json, rule, version);
    }

    /** The committed versions of a rule, oldest first. For any thread. */
    public List<String> versionsOf(String rule) {
        return reader.read(own ->
                own.query("SELECT * FROM rule_versions WHERE name = ? ORDER BY version", Sql::checkedText, rule));
    }

    /** By name. */
    public Map<String, String> parameters() {
        Map<String, String> parameters = new TreeMap<>();
        sql.scan(
                "SELECT * FROM parameters", row -> parameters.put(row.getString("name"), Sql.checkedText(row)) == null);
        return parameters;
    }

    public void putParameter(String name, String json) {
        sql.runWithText("INSERT OR REPLACE INTO parameters VALUES (?, ?, ?)", json, name);
    }

    public void removeParameter(String name) {
        sql.run("DELETE FROM parameters WHERE name = ?", name);
    }
}
