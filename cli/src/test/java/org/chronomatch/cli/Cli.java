package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.Commands;

/** What a command printed. Commands run in this process unless a test needs one of its own. */
record Cli(int status, String out, String err) {

    static Cli run(Object... arguments) {
        return piped(InputStream.nullInputStream(), arguments);
    }

    static Cli piped(InputStream in, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                new Console(in, out, new PrintStream(err, true, UTF_8), false, false),
                Commands.words(arguments).toArray(String[]::new));
        return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    static InputStream text(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    static ProcessBuilder process(String heap, Object... arguments) {
        return Commands.java(heap, Main.class, arguments);
    }

    /** The service in a process of its own, started by its command. */
    static Served served(String heap, Path folder, Object... options) throws IOException {
        return Served.start(process(heap, "serve", Served.arguments(folder, options)), folder);
    }

    static Cli inHeap(String heap, Object... arguments) throws IOException, InterruptedException {
        Process process = process(heap, arguments).start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Cli(
                process.waitFor(), out, new String(process.getErrorStream().readAllBytes(), UTF_8));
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
