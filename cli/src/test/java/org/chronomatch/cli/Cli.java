package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a command printed. Commands run in this process unless a test needs one of its own. */
record Cli(int status, String out, String err) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final String RELAY = "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 100";

    static Cli run(Object... arguments) {
        return piped(InputStream.nullInputStream(), arguments);
    }

    static Cli piped(InputStream in, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                new Console(in, out, new PrintStream(err, true, UTF_8), false, false),
                words(arguments).toArray(String[]::new));
        return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    static InputStream text(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    static Stream<String> words(Object... arguments) {
        return Stream.of(arguments)
                .flatMap(word -> word instanceof List<?> several ? words(several.toArray()) : Stream.of(word))
                .map(Object::toString);
    }

    static ProcessBuilder process(String heap, Object... arguments) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return new ProcessBuilder(words(
                        java,
                        "-Xmx" + heap,
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        List.of(arguments))
                .toArray(String[]::new));
    }

    static Cli inHeap(String heap, Object... arguments) throws IOException, InterruptedException {
        Process process = process(heap, arguments).start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Cli(
                process.waitFor(), out, new String(process.getErrorStream().readAllBytes(), UTF_8));
    }

    /** A file of the shared test data, or a skipped test. */
    static Path shared(String name) {
        Path path = ROOT.resolveSibling("shared").resolve(name);
        assumeTrue(Files.exists(path), "needs ../shared/" + name);
        return path;
    }

    /** The output of a run that has to have succeeded. */
    String result() {
        assertThat(status).as(err).isZero();
        return out.strip();
    }

    void assertRefused(String... words) {
        assertThat(status).as(err).isEqualTo(Main.BAD_INPUT);
        assertThat(err).contains(words).doesNotContain("Exception", "\tat ");
    }
}
