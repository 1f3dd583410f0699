package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results as Parquet, as DuckDB reads them. */
class ParquetOutputTest {
    @TempDir
    Path folder;

    /** The rows of the last statement, with bars between their cells. */
    private static List<String> query(String... statements) throws SQLException {
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
                Statement sql = duckDb.createStatement()) {
            for (String statement : statements) {
                sql.execute(statement);
            }
            List<String> rows = new ArrayList<>();
            for (ResultSet result = sql.getResultSet(); result.next(); ) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    private String written(String command, String rule, String records) throws IOException {
        Path file = folder.resolve("out.parquet");
        Cli.run(command, "-e", rule, Files.writeString(folder.resolve("edges"), records), "-o", file)
                .result();
        return "'" + file + "'";
    }

    @ParameterizedTest
    @ValueSource(strings = {"match", "flink"})
    void eachColumnHasTheNarrowestTypeThatHoldsItsCells(String command) throws Exception {
        String table = written(
                command,
                "MATCH (a)-[x]->(b) RETURN x.n AS whole, x.f AS fraction, x.n > 1 AS truth, x.m AS mixed, x.l AS list, x.time AS moment",
                """
            {"src":"a\\"]","dst":"é,","time":"2026-03-01T09:30:00Z","n":1,"f":2,"m":1.50,"l":[1,"x"]}
            {"src":"007","dst":"b\\n","time":"2026-03-01T09:30:00.25Z","n":9007199254740993,"f":0.1,"m":"NULL?"}
            {"src":"c","dst":"d","time":"2026-03-02T00:00:00Z","f":-1e-30,"m":true}
            """);
        assertThat(query("SELECT DISTINCT typeof(COLUMNS('^(a|whole|fraction|truth|mixed|list|moment)$')) FROM "
                        + table))
                .containsExactly("VARCHAR|BIGINT|DOUBLE|BOOLEAN|VARCHAR|VARCHAR|TIMESTAMP WITH TIME ZONE");
        assertThat(query("SELECT a, b, whole, fraction, truth, mixed, list, epoch_ms(moment) FROM " + table
                        + " ORDER BY time"))
                .containsExactly(
                        "a\"]|é,|1|2.0|false|1.50|[1,\"x\"]|1772357400000",
                        "007|b\n|9007199254740993|0.1|true|NULL?|null|1772357400250",
                        "c|d|null|-1.0E-30|null|true|null|1772409600000");
    }

    @Test
    void aLateCellDecidesTheTypeOfEveryRowGroup() throws Exception {
        int rows = 20_000;
        String records = IntStream.range(0, rows)
                .mapToObj(row -> "a,b," + row + "," + (row == rows - 1 ? "0.5" : row) + "\n")
                .collect(Collectors.joining());
        String table = written(
                "match",
                "MATCH (a)-[x]->(b) RETURN x.n AS n, '" + "padding ".repeat(60) + "' AS text",
                "src,dst,time,n\n" + records);
        assertThat(query("SELECT count(DISTINCT row_group_id) > 1 FROM parquet_metadata(" + table + ")"))
                .containsExactly("true");
        assertThat(query("SELECT count(*), count(*) FILTER (n = time), min(n) FILTER (n > 0) FROM " + table))
                .containsExactly("20000|19999|0.5");
    }

    @Test
    void noEventsAreATableWithNoRowsWhichTheNextRunReplaces() throws Exception {
        assertThat(query("SELECT count(*) FROM " + written("match", "MATCH (a)-[x]->(a)", "a b 1\n")))
                .containsExactly("0");
        assertThat(query("SELECT pattern, count FROM " + written("count", "MATCH (a)-[x]->(b)", "a b 1\n")))
                .containsExactly("pattern|1");
    }

    @Test
    void theFeaturesAreThoseOfPlainSql() throws Exception {
        Path edges = Files.write(folder.resolve("edges.jsonl"), AnalystRules.payments(3, 400));
        Path features = folder.resolve("features.parquet");
        Cli.run(
                        "match",
                        Checkout.ROOT.resolve("rules/features"),
                        edges,
                        "--param",
                        "history=20",
                        "--param",
                        "pattern_window=8",
                        "-o",
                        features)
                .result();
        String[] tables = {
            "CREATE TABLE e AS FROM '" + edges + "'",
            "CREATE TABLE x AS FROM '" + features + "'",
            "CREATE MACRO earlier(t, now, length) AS t < now AND t > now - length"
        };
        Map<String, String> sql = new TreeMap<>();
        Map.of(
                        "payer_out",
                        "h.src = x.a",
                        "payer_in",
                        "h.dst = x.a",
                        "payee_out",
                        "h.src = x.b",
                        "payee_in",
                        "h.dst = x.b")
                .forEach((side, join) -> Map.of(
                                "degree",
                                "count(*)",
                                "fan",
                                "count(DISTINCT h." + (side.endsWith("in") ? "src)" : "dst)"),
                                "sum",
                                "sum(h.amount)",
                                "mean",
                                "avg(h.amount)",
                                "max",
                                "max(h.amount)",
                                "stddev",
                                "stddev_samp(h.amount)")
                        .forEach((name, aggregate) -> sql.put(
                                side + "_" + name,
                                aggregate + " FROM e h WHERE " + join + " AND earlier(h.time, x.time, 20)")));
        sql.put("scatter_gather", """
            count(DISTINCT g.src) FROM e o, e s, e g
            WHERE o.dst = x.a AND s.src = o.src AND g.src = s.dst AND g.dst = x.b AND g.src NOT IN (x.a, x.b, o.src) AND o.src NOT IN (x.a, x.b)
              AND s.time < g.time AND earlier(o.time, x.time, 8) AND earlier(s.time, x.time, 8) AND earlier(g.time, x.time, 8)""");
        for (int hops = 1; hops <= 4; hops++) {
            sql.put("cycles_of_" + (hops + 1), pathsBack(hops));
        }
        String differences = sql.entrySet().stream()
                .map(feature ->
                        "SELECT '%1$s' FROM x HAVING count(*) <> 400 OR max(%1$s) = 0 OR bool_or(abs(coalesce(%1$s, -1) - coalesce((SELECT %2$s), -1)) > 0.00006)"
                                .formatted(feature.getKey(), feature.getValue()))
                .collect(Collectors.joining(" UNION ALL "));
        assertThat(query(tables[0], tables[1], tables[2], differences)).isEmpty();
    }

    /** Counts the walks from the payee back to the payer, each hop later than the one before. */
    private static String pathsBack(int hops) {
        StringJoiner edges = new StringJoiner(", ");
        StringBuilder conditions = new StringBuilder("h1.src = x.b AND h" + hops + ".dst = x.a");
        for (int hop = 1; hop <= hops; hop++) {
            edges.add("e h" + hop);
            conditions.append(" AND earlier(h%d.time, x.time, 8)".formatted(hop));
            conditions.append(
                    hop == 1 ? "" : " AND h%1$d.dst = h%2$d.src AND h%1$d.time < h%2$d.time".formatted(hop - 1, hop));
        }
        return "count(*) FROM " + edges + " WHERE " + conditions;
    }
}
