package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.text.Texts;

/** The same rules as SQL self-joins in DuckDB. Both sides are whole processes with all cores, from file to answer. */
final class DuckDbSuite {
    private static final double CAP = 120;

    /** A rule both ways. The SQL reads a table {@code e(s, d, t, amount)}. */
    private record Rule(String name, String pattern, String joins) {}

    private static Rule ring(int days) {
        String within = " < w.t + " + days * 86_400;
        return new Rule(
                "four-edge ring within " + Texts.counted(days, "day", "days"),
                "MATCH (a)-[w]->(b)-[x]->(c)-[y]->(d)-[z]->(a) WHERE w BEFORE x BEFORE y BEFORE z WITHIN " + days
                        + " days",
                "e w JOIN e x ON x.s = w.d AND x.t > w.t AND x.d <> w.s AND x.t" + within
                        + " JOIN e y ON y.s = x.d AND y.t > x.t AND y.d <> w.s AND y.d <> w.d AND y.t" + within
                        + " JOIN e z ON z.s = y.d AND z.d = w.s AND z.t > y.t AND z.t" + within);
    }

    private static final Rule TRIANGLE = new Rule(
            "triangle",
            "MATCH (a)-[x]->(b)-[y]->(c)-[z]->(a) WHERE x BEFORE y BEFORE z WITHIN 10000",
            "e x JOIN e y ON y.s = x.d AND y.t > x.t AND y.t < x.t + 10000 AND y.d <> x.s"
                    + " JOIN e z ON z.s = y.d AND z.d = x.s AND z.t > y.t AND z.t < x.t + 10000");
    private static final Rule PASS_THROUGH = new Rule(
            "pass-through",
            "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y AND 0.9 * x.amount <= y.amount <= x.amount WITHIN 10000",
            "e x JOIN e y ON y.s = x.d AND y.t > x.t AND y.t < x.t + 10000 AND y.d <> x.s AND y.amount <= x.amount AND y.amount >= 0.9 * x.amount");
    private static final Rule RETURN = new Rule(
            "there and back",
            "MATCH (a)-[x]->(b)-[y]->(a) WHERE x BEFORE y WITHIN 10000",
            "e x JOIN e y ON y.s = x.d AND y.d = x.s AND y.t > x.t AND y.t < x.t + 10000");

    private final Markdown table = new Markdown(
            "Seconds and peak megabytes.", "rule", "input", "matches", "count", "MB", "DuckDB", "MB", "ratio");

    private DuckDbSuite() {}

    /** Runs some statements as the peer's process, and prints the number that the last one gives. */
    public static void main(String[] sql) throws SQLException {
        try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duckDb.createStatement()) {
            for (String step : sql) {
                statement.execute(step);
            }
            try (ResultSet result = statement.getResultSet()) {
                result.next();
                System.out.println(result.getLong(1));
            }
        }
    }

    /** A path as a string of SQL. */
    static String quoted(Path file) {
        return "'" + file.toString().replace("'", "''") + "'";
    }

    static void run(Bench bench) throws IOException {
        List<Path> mathOverflow = Stream.of("a2q", "c2q", "c2a")
                .map(part -> bench.shared.resolve("data/sx-mathoverflow-" + part + ".txt.gz"))
                .toList();
        boolean real = !bench.quick && bench.has("data/sx-mathoverflow-a2q.txt.gz");
        DuckDbSuite suite = new DuckDbSuite();
        for (int days : real ? List.of(1, 7, 30) : List.<Integer>of()) {
            suite.compare(bench, ring(days), "MathOverflow", mathOverflow);
        }
        int million = bench.quick ? 20_000 : 1_000_000;
        for (Rule rule : List.of(TRIANGLE, PASS_THROUGH, RETURN)) {
            suite.compare(
                    bench,
                    rule,
                    "CSV, " + Texts.counted(2 * million, "edge", "edges"),
                    List.of(bench.synthetic(2L * million, StreamGenerator.Format.CSV)));
        }
        suite.compare(
                bench,
                RETURN,
                "edge list, " + Texts.counted(20 * million, "edge", "edges"),
                List.of(bench.synthetic(20L * million, StreamGenerator.Format.EDGES)));
    }

    private void compare(Bench bench, Rule rule, String input, List<Path> files) throws IOException {
        String list = files.stream().map(DuckDbSuite::quoted).collect(Collectors.joining(",", "[", "]"));
        String source = input.startsWith("CSV")
                ? "SELECT source s, target d, time t, amount FROM read_csv(" + list
                        + ", types = {amount: 'DECIMAL(12,2)'})"
                : "SELECT * FROM read_csv(" + list
                        + ", delim = ' ', header = false, comment = '#', auto_detect = false, columns = {s: 'INT', d: 'INT', t: 'BIGINT'})";
        Turns turns = Turns.take(
                bench,
                () -> Measured.ours(
                        CAP,
                        Stream.concat(Stream.of("count", "-e", rule.pattern()), files.stream())
                                .toArray()),
                () -> Measured.java(
                        CAP,
                        DuckDbSuite.class,
                        "WITH e AS MATERIALIZED (" + source + " WHERE s <> d) SELECT count(*) FROM " + rule.joins()));
        Measured ours = turns.first();
        Measured theirs = turns.second().expect(ours.count(), rule.name());
        table.row(
                rule.name(),
                input,
                ours.count(),
                ours.time(),
                ours.megabytes(),
                theirs.time(),
                theirs.megabytes(),
                turns.ratio());
    }
}
