package org.chronomatch.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.IntStream;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class OlderStoresTest {
    @TempDir
    Path folder;

    private void run(Path store, String statement) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + store);
                Statement own = connection.createStatement()) {
            own.execute(statement);
        }
    }

    @Test
    void aCopyMayBePutOverAStoreThatAKillHasLeftWithItsLog() throws Exception {
        Path store = folder.resolve("state/chronomatch.db");
        try (Served killed = Served.asProcess(folder)) {
            killed.ok("PUT", "/rules/each", "MATCH (a)-->(b) WITHIN 9999");
            killed.post("a b 1");
            run(store, "VACUUM INTO '" + folder.resolve("copy.db") + "'");
            IntStream.range(2, 50).forEach(time -> killed.post("c d " + time));
        }
        assertThat(folder.resolve("state/chronomatch.db-wal")).isNotEmptyFile();
        Files.write(store, Files.readAllBytes(folder.resolve("copy.db")));

        try (Served service = Served.inProcess(folder)) {
            service.post("e f 2");
            assertThat(service.fields("/events", "vertices/a")).containsExactly("a", "e");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x.path =~ 'C:\\temp.*'", "x.path >= 'C:\\temp'", "lower(x.path) = lower('C:\\temp')"})
    void aRuleOfTheFirstReleaseRunsOnWithItsOldMeaning(String condition) throws Exception {
        String rule = "MATCH (a)-[x]->(b) WHERE " + condition + " WITHIN 100";
        Path store = Files.copy(
                Checkout.ROOT.resolve("cli/src/test/resources/store-1/state/chronomatch.db"),
                Files.createDirectory(folder.resolve("state")).resolve("chronomatch.db"));
        run(store, "UPDATE rules SET text = '" + rule.replace("'", "''") + "' WHERE name = 'relay'");
        Files.writeString(Files.createDirectory(folder.resolve("rules")).resolve("relay.pattern"), rule);

        for (int start = 1; start <= 2; start++) {
            try (Served service = Served.inProcess(folder)) {
                service.ok("POST", "/edges", "{\"src\":\"a\",\"dst\":\"b\",\"time\":30,\"path\":\"C:\\temp\"}");
                assertThat(service.log()).contains("meaning that it had").doesNotContain("empty window");
                assertThat(service.fields("/events?from=30&event=occur")).hasSize(start);
                assertThat(service.call("PUT", "/rules/new", rule).statusCode()).isEqualTo(400);
            }
        }
    }
}
