package org.chronomatch.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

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

    /** A program on the PATH or among the system's own, or a skipped test. */
    public static Path program(String name) {
        Optional<Path> found = Stream.of(
                        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), "needs " + name + " on the PATH");
        return found.orElseThrow();
    }
}
