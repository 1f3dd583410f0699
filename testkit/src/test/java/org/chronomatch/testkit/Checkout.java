package org.chronomatch.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The files around the tests, which run in their module's folder. */
public final class Checkout {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private Checkout() {}

    /** A file of the shared test data, or a skipped test. */
    public static Path shared(String name) {
        Path path = ROOT.resolveSibling("shared").resolve(name);
        assumeTrue(Files.exists(path), "needs ../shared/" + name);
        return path;
    }
}
