package org.chronomatch.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleTest {
    private static final String TEXT =
            "MATCH (a)-[x:pay]->(b)-[y]->(c) WHERE x BEFORE y AND x.n > 5 AND y.port IN [22, 80] WITHIN 2 hours GROUP BY b HAVING count(*) >= 2";
    private static final Rule RULE = Rule.parse("rule", TEXT);

    @Test
    void wordingDoesNotChangeTheFingerprint() {
        Rule reworded = Rule.parse("other", """
                // A comment.
                match (a)-[x]->(b), (c)<-[y]-(b)
                where y.PORT in [80, 22] and 5 < x.n and y after x and x:pay
                group by b having count(*) > 1 within 120m
                """);
        assertThat(reworded.fingerprint()).isEqualTo(RULE.fingerprint());
        assertThat(reworded).isNotEqualTo(RULE);
        assertThat(Rule.parse("rule", "// Now with a comment.\n" + TEXT))
                .isEqualTo(RULE)
                .hasSameHashCodeAs(RULE);
        assertThat(RULE.withWindow(Span.parse("7200s"))).isEqualTo(RULE);
    }

    @Test
    void anyChangeOfMeaningDoes() {
        List<Rule> rules = new ArrayList<>(List.of(
                RULE,
                RULE.undirected(),
                RULE.withUnique(true),
                RULE.withTies(Ties.ARRIVAL),
                RULE.withWindow(Span.of(7200))));
        Map.of(
                        "-[y]->(c)",
                        "<-[y]-(c)",
                        "pay",
                        "Pay",
                        "> 5",
                        "> '5'",
                        "x.n >",
                        "x.n >=",
                        "x BEFORE y",
                        "y BEFORE x",
                        "22",
                        "23",
                        "2 hours",
                        "3 hours",
                        "BY b",
                        "BY a",
                        ">= 2",
                        ">= 3",
                        "(b)-[y]",
                        "{1}(b)-[y]")
                .forEach((from, to) -> rules.add(Rule.parse("rule", TEXT.replace(from, to))));
        assertThat(rules).map(Rule::fingerprint).doesNotHaveDuplicates();
    }

    private static boolean matches(String condition, String value) {
        return matches(condition, Parameters.none(), value);
    }

    private static boolean matches(String condition, Parameters given, String value) {
        Rule rule = Rule.parse("rule", "MATCH (a)-[x]->(b) WHERE " + condition + " WITHIN 5", given);
        StreamMatcher matcher = StreamMatcher.builder(rule.pattern()).build();
        matcher.add(Edge.of("a", "b", 1).withProperties(Attributes.of(Map.of("v", value))));
        return matcher.occurrences().signum() > 0;
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            x.v = 'C:\\temp'; C:\\temp; true
            x.v <> 'CORP\\nina'; CORP\\nina; false
            x.v IN ['a', 'corp\\tom']; corp\\tom; true
            x.v ENDS WITH '\\net.exe'; C:\\tools\\net.exe; true
            x.v STARTS WITH '\\\\host\\share'; \\\\host\\share\\a; true
            x.v = 'C:\\\\Windows\\temp'; C:\\Windows\\temp; true
            x.v = 'C:\\\\temp'; C:\\temp; true
            x.v = @'C:\\temp\\'; C:\\temp\\; true
            x.v = @'it''s\\t'; it's\\t; true
            x.v =~ @'C:\\\\temp\\\\.*'; C:\\temp\\a; true
            x.v CONTAINS '\\n'; CORP\\nina; false
            """)
    void aBackslashMeansWhatItsWriterMeant(String condition, String value, boolean holds) {
        assertThat(matches(condition, value)).isEqualTo(holds);
    }

    @Test
    void anEscapeStillIsOneAndWhatCouldBeEitherIsRefused() {
        assertThat(matches("x.v = 'one\\ttwo'", "one\ttwo")).isTrue();
        assertThat(matches("x.v CONTAINS '\\n'", "one\ntwo")).isTrue();
        assertThat(matches("x.v = @'one\\ttwo'", "one\ttwo")).isFalse();
        for (String condition : List.of("x.v = lower('C:\\temp')", "x.v =~ 'C:\\temp.*'", "x.v = 'C:\\temp\\'")) {
            assertThatThrownBy(() -> matches(condition, "")).hasMessageContaining("@'C:\\");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x.v =~ 'C:\\temp.*'", "x.v = lower('c:\\temp')", "x.v >= 'C:\\temp'", "x.v = 'C:\\temp'"})
    void aRuleMaySayThatItsEscapesAreMeant(String condition) {
        String value = condition.contains("lower") ? "c:\temp" : "C:\temp";
        assertThat(matches(condition + "\n// @escapes\n", value)).isTrue();
    }

    @Test
    void eachNewClauseAndEachValueOfAParameterIsPartOfTheMeaning() {
        String text = """
                PARAM least = 5 EDGE pay FROM payer TO payee WHERE ok
                MATCH (a)-[x]->(b) WHERE hour(x.time) > $least AND a.id IN $known AND NOT EXISTS { (b)-[r]->(a) WHERE x BEFORE r }
                WITHIN 9 GROUP BY b HAVING sum(x.n) > 1 RETURN max(x.n) AS most
                """;
        Parameters known = Parameters.none().withList("known", List.of("p", "q"));
        Rule rule = Rule.parse("rule", text, known);
        List<Rule> rules = new ArrayList<>(List.of(
                rule,
                rule.withZone(ZoneId.of("Asia/Tokyo")),
                Rule.parse("rule", text, known.with("least", "6")),
                Rule.parse("rule", text, known.withList("known", List.of("p", "r")))));
        Map.of(
                        "payer",
                        "user",
                        "WHERE ok",
                        "",
                        "MATCH",
                        "MATCH DIFFERENT EDGES",
                        "x BEFORE r",
                        "r BEFORE x",
                        "(b)-[r]->(a)",
                        "(b)-[r]->()",
                        "sum(",
                        "sum(DISTINCT ",
                        "max",
                        "min",
                        "most",
                        "top")
                .forEach((from, to) -> rules.add(Rule.parse("rule", text.replace(from, to), known)));

        assertThat(rules).map(Rule::fingerprint).doesNotHaveDuplicates();
        assertThat(Rule.parse(
                        "rule",
                        text,
                        known.withList("known", List.of("q", " p"))
                                .with("least", "5")
                                .with("other", "1")))
                .isEqualTo(rule);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            x.v > $p; 9.5; 10; true
            x.v = $p; 007; 7; false
            x.v = $p; 2h; 2h; true
            x.v < $p; 2h; 7199; true
            x.v = $p; '1,2'; 1,2; true
            x.v IN $p; 22,23; 23; true
            x.v IN $p; [a, 'b,c']; b,c; true
            x.v IN $p; []; a; false
            cidr(x.v, $p); 10.0.0.0/8,fe80::/10; fe80::1; true
            x.v = $p; ' OR true OR '; a; false
            """)
    void aParameterIsReadAsItsPlaceExpects(String condition, String given, String value, boolean holds) {
        assertThat(matches(condition, Parameters.none().with("p", given), value))
                .isEqualTo(holds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"9,000", "$9000", "two", "9 000"})
    void aQuantityThatIsNoNumberIsRefusedByItsName(String given) {
        for (String test :
                List.of("WHERE x.n > $least", "WHERE abs(x.n - $least) < 1", "GROUP BY b HAVING sum(x.n) >= $least")) {
            assertThatThrownBy(() -> Rule.parse(
                            "rule",
                            "MATCH (a)-[x]->(b) " + test,
                            Parameters.none().with("least", given)))
                    .hasMessageContaining("$least is '" + given + "'");
        }
    }
}
