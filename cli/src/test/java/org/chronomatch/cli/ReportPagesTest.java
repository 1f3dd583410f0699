package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chronomatch.cli.Browser.HOSTILE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The pages that runs write, in a browser. */
@Timeout(180)
class ReportPagesTest {

    @RegisterExtension
    static Browser browser = new Browser();

    @TempDir
    Path folder;

    private void openReport(Object... arguments) {
        Cli.run("count", List.of(arguments), "--report", folder.resolve("report.html"))
                .result();
        browser.driver.get(folder.resolve("report.html").toUri().toString());
        assertThat(browser.run("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    private void openReportOfIbm() {
        openReport(
                Checkout.ROOT.resolve("rules/money"),
                Checkout.shared("data/ibm-aml-patterns.csv"),
                "--source",
                "from_account",
                "--target",
                "to_account",
                "--rename",
                "amount_paid=amount");
    }

    @Test
    void aReportOnRealDataCanBeSearchedAndBrowsedByKeyboard() throws IOException {
        openReportOfIbm();
        browser.find("#filter-pattern").sendKeys("scatter-gather");
        browser.find("#filter-search").sendKeys("ach", Keys.TAB, Keys.TAB);
        browser.press(Keys.HOME, Keys.ARROW_DOWN);

        browser.eventually(() -> assertThat(browser.texts("#matches a[aria-current]"))
                .containsExactly(browser.texts("#matches a").get(1)));
        browser.awaitText("#detail", "peak", "as evidence", "amount = ");
        assertThat(browser.run(
                        "const layers = (axis, size) => new Set([...document.querySelectorAll('#evidence .box rect')]"
                                + ".map(box => Math.round(box.getBBox()[axis] + box.getBBox()[size] / 2))).size;"
                                + " return Math.min(layers('x', 'width'), layers('y', 'height'))"))
                .as("the layers of a scatter and a gather")
                .isEqualTo(3L);
        browser.photograph("report", "light");
        browser.assertPrintsWhole("report");
    }

    @Test
    void aReportsViewIsInItsAddress() {
        openReportOfIbm();
        browser.find("#filter-search").sendKeys("scatter-gather");
        browser.click("#matches li:nth-child(4) a");
        browser.awaitCount("#matches li:nth-child(4) [aria-current]", 1);
        List<String> view = browser.texts("#sample-note, #detail");

        browser.click("#timeline a");
        browser.eventually(
                () -> assertThat(browser.texts("#sample-note, #detail")).isNotEqualTo(view));
        browser.driver.navigate().back();
        browser.eventually(
                () -> assertThat(browser.texts("#sample-note, #detail")).isEqualTo(view));
        browser.driver.navigate().refresh();
        assertThat(browser.texts("#sample-note, #detail")).isEqualTo(view);
    }

    @Test
    void theRankingAgreesWithTheListThatItLeadsTo() throws IOException {
        openReport(
                "-e",
                "MATCH (a)-->(b) WITHIN 5 GROUP BY b HAVING count(*) >= 2",
                Files.writeString(folder.resolve("edges"), "a m 1\nb m 2\nm n 3\nc n 4\na m 20\nb m 21\n"));
        browser.awaitText("#ranking li:first-child", "m", "2");
        browser.click("#ranking a");
        browser.awaitCount("#matches a", 2);
    }

    @Test
    void aReportShowsAGroupAtItsPeakAndFindsWhatItPrints() throws IOException {
        openReport(
                Checkout.ROOT.resolve("rules/laundering/fan-in-by-sum.pattern"),
                Files.writeString(folder.resolve("payments.csv"), Browser.fanIn(200)));
        browser.awaitText("#detail", "peak 200", "200 edges from 200 others", "in all", "2026-03-02");
        browser.photograph("fan-in", "light");
        browser.assertPrintsWhole("fan-in");

        String total = browser.texts("#evidence p").get(0).replaceAll(".*amount (\\S+) in all.*", "$1");
        for (String printed :
                List.of(total, "#177", browser.texts("#timeline .faint").get(1).substring(0, 19), "nowhere")) {
            browser.fill("#filter-search", printed);
            browser.awaitText("#sample-note", printed.equals("nowhere") ? "0 shown" : "1 shown");
        }
        browser.click("#clear");
        browser.fill("#filter-from", "2026-03-09 9:00");
        browser.awaitText("#sample-note", "0 shown");
        browser.fill("#filter-from", "2026-02-30");
        browser.awaitText("#filters", "is no time");
    }

    @ParameterizedTest
    @CsvSource({"500, at least 500 edges, in these", "2000, (1 edge without one), 'first 1,000 of 1,501'"})
    void whatIsOnlyAPartSaysSo(int evidence, String one, String other) throws IOException {
        Path edges = Files.writeString(
                folder.resolve("payments.csv"), Browser.fanIn(1500) + "late,Kestrel Trading,1772563000,\n");
        openReport(
                "-e",
                "MATCH (a)-[x]->(b) WITHIN 3 days GROUP BY b HAVING count(DISTINCT a) >= 9 AND sum(x.amount) > 0",
                edges,
                "--evidence",
                evidence);
        browser.awaitText("#detail", one, other);
        browser.fill("#filter-vertex", "AC-4700");
        browser.awaitText("main", evidence < 1500 ? "were not kept" : "1 shown");
    }

    @Test
    void longIdsThatAreAlikeGetDifferentLabels() throws IOException {
        String id = "arn:aws:iam::123456789012:role/%s/session-of-the-build";
        openReport(
                "-e",
                "MATCH (a)-->(b) WITHIN 9 GROUP BY b HAVING count(*) >= 3",
                Files.writeString(
                        folder.resolve("edges"),
                        Stream.of("red", "green", "blue")
                                .map(role -> id.formatted(role) + " bucket 1\n")
                                .collect(Collectors.joining())));
        assertThat(browser.texts("#evidence .box text"))
                .hasSize(4)
                .doesNotHaveDuplicates()
                .anyMatch(label -> label.contains("green"));
    }

    @Test
    void aReportOfNothingSaysWhyAndWhatWasSkipped() throws IOException {
        Path edges = Files.writeString(
                folder.resolve("edges.csv"), "src,dst,time,type\na,b,1,wire\nb,c,soon,wire\nb,c,3,wire\n");
        openReport("-e", "MATCH (a)-[:card]->(b) WITHIN 5", edges, "--skip-bad");
        browser.awaitText("#sample-note", "Nothing matched.");
        browser.awaitText("#trouble", "Likely cause", "card", "1 bad or late record");

        openReport("-e", AnalystRules.RELAY, edges, "--skip-bad", "--every", 2);
        browser.awaitText("#trouble", "1 bad or late record");
    }

    @Test
    void usersTextStaysTextInANarrowDarkReport() throws IOException {
        Path rule = Files.writeString(folder.resolve("<img src=x onerror=alert(1)>.pattern"), AnalystRules.RELAY);
        browser.useAPhone();
        openReport(
                rule,
                Files.writeString(
                        folder.resolve("edges"),
                        "src,dst,time,type,%1$s\na,%1$s,1,%1$s,%1$s\n%1$s,{{data}}<!--,2,t,1\n".formatted(HOSTILE)));
        browser.find("#matches a").click();
        assertThat(browser.find("#headline").getText()).isEqualTo("1 occurrence of <img src=x onerror=alert(1)>");
        assertThat(browser.find("#timeline").getText())
                .contains("a → " + HOSTILE, HOSTILE + " = " + HOSTILE, "{{data}}<!--");
        browser.photograph("narrow", "dark");
    }

    @Test
    void tenMillionMatchesMakeASmallReportInASmallHeap() throws Exception {
        Path edges = Files.write(
                folder.resolve("edges"),
                IntStream.range(0, 6400)
                        .mapToObj(i -> (i < 3200 ? "in" + i + " hub " : "hub out" + i + " ") + i)
                        .toList());
        Path report = folder.resolve("report.html");
        assertThat(Cli.inHeap("64m", "count", "-e", AnalystRules.RELAY, "--window", 9999, edges, "--report", report)
                        .result())
                .isEqualTo("10240000");
        assertThat(Files.size(report)).isLessThan(2 << 20);
        browser.driver.get(report.toUri().toString());
        assertThat(browser.find("#sample-note").getText()).contains("sample of 1,000 of all 10,240,000");
        assertThat(browser.find("#ranking li").getText()).contains("hub", "10,240,000");
        browser.awaitText(".heading", "in the sample");
    }

    @Test
    void aCensusIsAHeatMapWithCountsOverTime() throws IOException {
        Path page = folder.resolve("motifs.html");
        Cli.run(
                        "motifs",
                        Checkout.shared("data/CollegeMsg.txt.gz"),
                        "--delta",
                        "1h",
                        "--every",
                        "7d",
                        "--shuffles",
                        3,
                        "--report",
                        page)
                .result();
        browser.driver.get(page.toUri().toString());
        assertThat(browser.driver.findElements(By.cssSelector("#heat button svg")))
                .hasSize(36);
        browser.find("#heat button").sendKeys(Keys.ENTER);
        browser.awaitText("#heat button[aria-pressed=true]", "126,568", "z ");
        browser.driver.navigate().refresh();
        browser.awaitText("#bars-title", "ab cb ab");
        browser.awaitText("#heat-note", "colour follows z", "3 shuffles");
        browser.photograph("census", "light");
        browser.assertPrintsWhole("census");
        browser.useAPhone();
        assertThat(
                        browser.run(
                                "return [...document.querySelectorAll('#heat strong')].every(count => count.scrollWidth <= count.clientWidth && count.offsetHeight < 20)"))
                .isEqualTo(true);
        browser.photograph("census-narrow", "dark");
    }

    @Test
    void aBacktestPlotsEachFigureForEachChoiceOfValues() throws IOException {
        Path page = folder.resolve("backtest.html");
        Cli.piped(
                        Cli.text("from,to,time,ref,fraud\na,m,1,r,1\nb,m,2,r,0\nc,m,3,s,1\n"),
                        "backtest",
                        "-e",
                        "MATCH (a)-[x]->(b) WHERE x.ref <> $ref WITHIN 9 GROUP BY b HAVING count(*) >= $n",
                        "-",
                        "--sweep",
                        "n=1,3,4",
                        "--sweep",
                        "ref=s," + HOSTILE,
                        "--truth",
                        "fraud",
                        "--report",
                        page)
                .result();
        browser.driver.get(page.toUri().toString());
        assertThat(browser.driver.findElements(By.cssSelector(".plot"))).hasSize(3);
        assertThat(browser.driver.findElements(By.cssSelector(".plot polyline")))
                .hasSize(6);
        assertThat(browser.driver.findElements(By.cssSelector(".scores tr")))
                .map(WebElement::getText)
                .contains("1 s 1 1 1 100% 50%", "3 " + HOSTILE + " 1 1 1 100% 100%", "4 s 0 0 0 none 0%");
        browser.photograph("backtest", "light");
        browser.useAPhone();
    }
}
