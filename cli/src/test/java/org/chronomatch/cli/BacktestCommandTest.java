package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandTest {
    private static final String FAN_IN =
            "MATCH (a)-[x]->(b) WHERE x.amount >= $least WITHIN 10 GROUP BY b HAVING count(DISTINCT a) >= $n";

    /** The labelled payment to mia comes after her group has opened, and that to kim is in no group. */
    private static final String PAYMENTS = """
        from,to,time,amount,fraud
        ann,mia,1,50,0
        bob,mia,2,50,false
        cy,mia,3,5,1
        ann,kim,20,50,yes
        ann,zed,40,50,NA
        bob,zed,41,50,
        """;

    @TempDir
    Path folder;

    private Cli backtest(Object... options) {
        return Cli.piped(Cli.text(PAYMENTS), "backtest", "-e", FAN_IN, "-", List.of(options));
    }

    @Test
    void eachCombinationHasARow() {
        assertThat(backtest("--sweep", "n=2,3", "--sweep", "least=1,10.5", "--truth", "fraud")
                        .result()
                        .lines())
                .containsExactly(
                        "{\"pattern\":\"pattern\",\"n\":2,\"least\":1,\"alerts\":2,\"groups\":2,\"true\":1,\"precision\":0.5,\"recall\":0.5}",
                        "{\"pattern\":\"pattern\",\"n\":2,\"least\":10.5,\"alerts\":2,\"groups\":2,\"true\":0,\"precision\":0.0,\"recall\":0.0}",
                        "{\"pattern\":\"pattern\",\"n\":3,\"least\":1,\"alerts\":1,\"groups\":1,\"true\":1,\"precision\":1.0,\"recall\":0.5}",
                        "{\"pattern\":\"pattern\",\"n\":3,\"least\":10.5,\"alerts\":0,\"groups\":0,\"true\":0,\"precision\":null,\"recall\":0.0}");
    }

    @Test
    void whatComesBeforeFromOnlyWarmsTheRuleUp() throws IOException {
        Path file = folder.resolve("scores.csv");
        for (int run = 0; run < 2; run++) {
            backtest("--sweep", "n=2", "--param", "least=1", "--from", 41, "-o", file)
                    .result();
        }
        assertThat(Files.readString(file)).isEqualTo("pattern,n,alerts,groups\npattern,2,1,1\n");
    }

    @Test
    void aSlipIsRefused() {
        backtest("--sweep", "n=2", "--sweep", "least=9,000").assertRefused("--sweep", "'000'");
        backtest("--sweep", "n=2,2", "--param", "least=1").assertRefused("each value once");
        backtest("--sweep", "n=2", "--param", "n=3").assertRefused("given twice");
        backtest("--sweep", "n=2", "--sweep", "least=1", "--sweep", "m=1").assertRefused("--sweep", "$m");
        backtest("--sweep", "n=2", "--sweep", "least=1", "--truth", "frauds").assertRefused("did you mean 'fraud'");
        backtest("--sweep", "n=2", "--sweep", "least=1", "--from", "soon").assertRefused("--from");
    }
}
