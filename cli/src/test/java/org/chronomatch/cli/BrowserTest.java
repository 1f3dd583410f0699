package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** The report and the console in real Chromium. Screenshots are left in {@code target/screenshots}. */
@Timeout(180)
class BrowserTest {
    private static final String HOSTILE = "</script><img src=x onerror=alert(1)>";

    private static ChromeDriver browser;

    @TempDir
    Path folder;

    private static Optional<File> onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(entry -> new File(entry, program))
                .filter(File::canExecute)
                .findFirst();
    }

    @BeforeAll
    static void startBrowser() {
        assumeTrue(
                onPath("chromium").isPresent() && onPath("chromedriver").isPresent(),
                "needs chromium and chromedriver on the PATH");
        ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium").orElseThrow());
        options.addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1300,1100");
        options.addArguments(System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of());
        options.setCapability("goog:loggingPrefs", Map.of("browser", Level.WARNING.getName()));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver").orElseThrow())
                        .build(),
                options);
        browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(20));
    }

    @AfterAll
    static void stopBrowser() {
        Optional.ofNullable(browser).ifPresent(ChromeDriver::quit);
    }

    @AfterEach
    void noMarkupGotInAndNothingWentWrong() {
        assertThat(browser.executeScript("return document.images.length")).isEqualTo(0L);
        assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        assertThat(log()).isEmpty();
        browser.manage().window().setSize(new Dimension(1300, 1100));
    }

    private static List<String> log() {
        return browser.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    private static WebElement find(String css) {
        return browser.findElement(By.cssSelector(css));
    }

    private static void photograph(String name, String colours) throws IOException {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colours))));
        browser.executeAsyncScript("setTimeout(arguments[0], 300)");
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }

    private void openReport(Object... arguments) {
        Cli.run("count", List.of(arguments), "--report", folder.resolve("report.html"))
                .result();
        browser.get(folder.resolve("report.html").toUri().toString());
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    @Test
    void aReportOnRealDataCanBeSearchedAndBrowsedByKeyboard() throws IOException {
        openReport(
                Checkout.ROOT.resolve("rules/money"),
                Checkout.shared("data/ibm-aml-patterns.csv"),
                "--source",
                "from_account",
                "--target",
                "to_account",
                "--rename",
                "amount_paid=amount");
        find("#search").sendKeys("scatter-gather", Keys.TAB, Keys.TAB);
        browser.switchTo().activeElement().sendKeys(Keys.HOME, Keys.ARROW_DOWN);
        assertThat(browser.findElements(By.cssSelector("#matches button"))
                        .get(1)
                        .getDomAttribute("aria-current"))
                .isEqualTo("true");
        assertThat(find("#match-note").getText()).contains("peak", "as evidence");
        assertThat(find("#timeline").getText()).contains("amount = ");
        photograph("report", "light");
    }

    /** Two hundred senders pay one account, between some payments of others. */
    private static String fanIn(int others) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("from,to,time,amount\n");
        for (int i = 0; i < 200 + others; i++) {
            String ends =
                    i < others ? "u" + i + ",u" + (i + 1) : "AC-" + (4000 + 7 * (i - others)) + ",Kestrel Trading";
            csv.append(
                    ends + "," + (1_772_442_000 + (i < others ? i : others + 600 * (i - others) + random.nextInt(500)))
                            + "," + (7000 + random.nextInt(2900)) + ".50\n");
        }
        return csv.toString();
    }

    @Test
    void aReportShowsAGroupAtItsPeak() throws IOException {
        openReport(
                Checkout.ROOT.resolve("rules/laundering"), Files.writeString(folder.resolve("payments.csv"), fanIn(0)));
        assertThat(find("#match-note").getText()).contains("peak 200", "200 edges from 200 others", "2026-03-02");
        photograph("fan-in", "light");
    }

    @Test
    void theConsoleLeadsToTheEvidenceOfAFanInAmongManyEvents() throws IOException {
        Path rules = Files.createDirectory(folder.resolve("rules"));
        Files.copy(Checkout.ROOT.resolve("rules/laundering/fan-in-by-sum.pattern"), rules.resolve("fan-in.pattern"));
        Files.writeString(rules.resolve("each.pattern"), "// @severity low\nMATCH (a)-->(b) WITHIN 1 minute");
        try (Served service = Served.inProcess(folder)) {
            service.ok("POST", "/edges", fanIn(50_000), "Content-Type", "text/csv");
            service.post("late comer 1772442000");
            assertThat(service.status().get("last_seq").asLong()).isGreaterThan(100_000);
            browser.get("http://127.0.0.1:" + service.port + "/");
            find("#matches button").click();
            find("#timeline li:nth-child(200)");
            assertThat(find("#match-note").getText()).contains("count 200", "200 edges from 200 others");
            assertThat(find("#late").getText()).contains("late → comer");
            photograph("triage", "light");
            browser.manage().window().setSize(new Dimension(420, 1900));
            photograph("triage-narrow", "dark");
            find("#timeline .link").sendKeys(Keys.ENTER);
            awaitEntries(3);
            browser.switchTo().activeElement().sendKeys(Keys.END);
            assertThat(find("#match-note").getText()).contains("a = AC-4000");
            find("#filters [type=reset]").click();
            find("#search").sendKeys("u49999");
            awaitEntries(4);
            browser.get("about:blank");
        }
    }

    private static void awaitEntries(int count) {
        while (browser.findElements(By.cssSelector("#matches button")).size() != count) {
            browser.executeAsyncScript("setTimeout(arguments[0], 50)");
        }
    }

    @Test
    void usersTextStaysTextInANarrowDarkReport() throws IOException {
        Path rule = Files.writeString(folder.resolve("<img src=x onerror=alert(1)>.pattern"), AnalystRules.RELAY);
        browser.manage().window().setSize(new Dimension(420, 2000));
        openReport(
                rule,
                Files.writeString(
                        folder.resolve("edges"),
                        "src,dst,time,type,%1$s\na,%1$s,1,%1$s,%1$s\n%1$s,{{data}}<!--,2,t,1\n".formatted(HOSTILE)));
        find("#matches button").click();
        assertThat(find("#headline").getText()).isEqualTo("1 occurrence of <img src=x onerror=alert(1)>");
        assertThat(find("#timeline").getText()).contains("a → " + HOSTILE, HOSTILE + " = " + HOSTILE, "{{data}}<!--");
        photograph("narrow", "dark");
    }

    @Test
    void aReportOfNothingSaysSo() throws IOException {
        openReport("-e", AnalystRules.RELAY, Files.writeString(folder.resolve("edges"), ""));
        assertThat(find("#sample-note").getText()).isEqualTo("Nothing matched.");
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
        browser.get(report.toUri().toString());
        assertThat(find("#sample-note").getText()).contains("sample of 1,000 of all 10,240,000");
        assertThat(find("#ranking li").getText()).contains("hub", "10,240,000");
    }

    @Test
    void theConsoleEditsARuleAndShowsItsEventLive() throws IOException {
        try (Served service =
                Served.inProcess(folder, "--token-file", Files.writeString(folder.resolve("token"), "s3cret"))) {
            assertThat(service.call("GET", "/", "")
                            .headers()
                            .firstValue("Content-Security-Policy")
                            .orElseThrow())
                    .startsWith("default-src 'none'")
                    .doesNotContain("unsafe");
            browser.get("http://127.0.0.1:" + service.port + "/");
            find("#login:not([hidden]) input").sendKeys("s3cret", Keys.ENTER);
            find("#console:not([hidden]) #name")
                    .sendKeys("round-trip", Keys.TAB, "MATCH (a)-->(b) WITHN 5", Keys.TAB, Keys.ENTER);
            assertThat(find("#verdict.warning").getText()).contains("column 17", "did you mean WITHIN");
            assertThat(browser.executeScript("return document.activeElement.selectionStart"))
                    .isEqualTo(16L);
            assertThat(log()).singleElement().asString().contains("400");

            find("#text").clear();
            find("#text").sendKeys(Files.readString(Checkout.ROOT.resolve("examples/round-trip.pattern")));
            find("#save").click();
            assertThat(find("#rules button").getText()).contains("round-trip", "active");
            service.ok(
                    "POST",
                    "/edges",
                    Files.readString(Checkout.ROOT.resolve("examples/transfers.csv"))
                            .replace("Kestrel", HOSTILE),
                    "Content-Type",
                    "text/csv",
                    "Authorization",
                    "Bearer s3cret");
            find("#matches button").click();
            assertThat(find("#timeline").getText()).contains("Orbit Ltd → " + HOSTILE, "amount = 48000.00");
            photograph("console", "dark");
            browser.get("about:blank");
        }
    }

    @Test
    void aCensusIsAHeatMapWithCountsOverTime() throws IOException {
        Path page = folder.resolve("motifs.html");
        Cli.run("motifs", Checkout.shared("data/CollegeMsg.txt.gz"), "--delta", "1h", "--shuffles", 3, "--report", page)
                .result();
        browser.get(page.toUri().toString());
        assertThat(browser.findElements(By.cssSelector("#heat button svg"))).hasSize(36);
        find("#heat button").sendKeys(Keys.ENTER);
        assertThat(find("#heat button").getText()).contains("126,568", "z ");
        assertThat(find("#bars-title").getText()).contains("ab cb ab");
        photograph("census", "light");
        browser.manage().window().setSize(new Dimension(420, 1500));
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
        browser.get(page.toUri().toString());
        assertThat(browser.findElements(By.cssSelector(".plot"))).hasSize(3);
        assertThat(browser.findElements(By.cssSelector(".plot polyline"))).hasSize(6);
        assertThat(browser.findElements(By.cssSelector(".scores tr")))
                .map(WebElement::getText)
                .contains("1 s 1 1 1 100% 50%", "3 " + HOSTILE + " 1 1 1 100% 100%", "4 s 0 0 0 none 0%");
        browser.manage().window().setSize(new Dimension(400, 900));
    }
}
