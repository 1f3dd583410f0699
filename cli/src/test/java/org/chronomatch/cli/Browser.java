package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Real Chromium, for the tests of one class. Screenshots are left in {@code target/screenshots}. */
final class Browser implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    static final String HOSTILE = "</script><img src=x onerror=alert(1)>";

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    ChromeDriver driver;

    @Override
    public void beforeAll(ExtensionContext context) {
        ChromeOptions options =
                new ChromeOptions().setBinary(Checkout.program("chromium").toFile());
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
        // The proxy of one test has a certificate of its own making.
        options.setAcceptInsecureCerts(true);
        options.setCapability("goog:loggingPrefs", Map.of("browser", Level.WARNING.getName()));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Checkout.program("chromedriver").toFile())
                        .build(),
                options);
    }

    /** No markup has got in, nothing sticks out, and no script has failed. A refused request is none of those. */
    @Override
    public void afterEach(ExtensionContext context) {
        try {
            assertThat(run("return document.images.length")).isEqualTo(0L);
            assertFitsItsWidth();
            assertThat(driver.manage().logs().get("browser").getAll())
                    .map(LogEntry::getMessage)
                    .allMatch(line -> line.contains("Failed to load resource"));
        } finally {
            driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
            emulate("screen", "light");
            driver.get("about:blank");
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        Optional.ofNullable(driver).ifPresent(ChromeDriver::quit);
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    void assertFitsItsWidth() {
        assertThat(run("return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                .isEqualTo(true);
    }

    /** Tries a check until it passes, since a page draws when answers come. */
    void eventually(Runnable check) {
        for (long deadline = System.nanoTime() + PATIENCE.toNanos();
                ;
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos())) {
            try {
                check.run();
                return;
            } catch (AssertionError | WebDriverException notYet) {
                if (System.nanoTime() > deadline) {
                    throw notYet;
                }
            }
        }
    }

    WebElement find(String css) {
        eventually(() -> driver.findElement(By.cssSelector(css)));
        return driver.findElement(By.cssSelector(css));
    }

    void click(String css) {
        eventually(() ->
                driver.findElement(By.cssSelector(css + ":not(:disabled)")).click());
    }

    List<String> texts(String css) {
        return ((List<?>) run(
                        "return [...document.querySelectorAll(arguments[0])].map(node => node.innerText ?? node.textContent)",
                        css))
                .stream().map(String::valueOf).toList();
    }

    void awaitText(String css, String... parts) {
        eventually(() -> assertThat(String.join("\n", texts(css))).contains(parts));
    }

    void awaitCount(String css, int count) {
        eventually(() -> assertThat(texts(css)).hasSize(count));
    }

    /** Replaces what a field has. */
    void fill(String css, String text) {
        find(css).sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text);
    }

    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    void useAPhone() {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 390, "height", 1800, "deviceScaleFactor", 1, "mobile", false));
    }

    void emulate(String media, String colours) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("media", media, "features", List.of(Map.of("name", "prefers-color-scheme", "value", colours))));
    }

    /** As paper would have it, no list hides a part of itself, and colours are kept. The PDF is left beside the screenshots. */
    void assertPrintsWhole(String name) throws IOException {
        emulate("print", "light");
        assertThat(
                        run(
                                "return [...document.querySelectorAll('ol, .scores')].every(list => list.scrollHeight <= list.clientHeight + 1)"))
                .isEqualTo(true);
        assertThat(run("return getComputedStyle(document.querySelector('section')).printColorAdjust"))
                .isEqualTo("exact");
        Files.write(fileFor(name + ".pdf"), Base64.getDecoder().decode((String)
                driver.executeCdpCommand("Page.printToPDF", Map.of()).get("data")));
        emulate("screen", "light");
    }

    void photograph(String name, String colours) throws IOException {
        emulate("screen", colours);
        driver.executeAsyncScript("setTimeout(arguments[0], 200)");
        Files.write(fileFor(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    private static Path fileFor(String name) throws IOException {
        return Files.createDirectories(Path.of("target/screenshots")).resolve(name);
    }

    /** So many senders pay one account within a day and a half. */
    static String fanIn(int senders) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("from,to,time,amount\n");
        for (int i = 0; i < senders; i++) {
            csv.append("AC-" + (4000 + 7 * i) + ",Kestrel Trading,"
                    + (1_772_442_000 + 120_000 * i / senders + random.nextInt(50)) + "," + (7000 + random.nextInt(2900))
                    + ".50\n");
        }
        return csv.toString();
    }
}
