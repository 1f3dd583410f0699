package org.chronomatch.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One whole process: its wall time, its peak resident memory (on Linux), and the number or the number of events that it printed. */
record Measured(boolean finished, double seconds, long megabytes, String count) {
    private static final int POLL_MILLIS = 5;

    /** Finds the count in what a program has printed. */
    interface CountReader {
        String read(Path output) throws IOException;
    }

    static Measured ours(double cap, Object... arguments) throws IOException {
        return of(
                cap,
                Stream.concat(Stream.of(Bench.root().resolve("chronomatch")), Stream.of(arguments))
                        .toArray());
    }

    /** A main class of this module, in a JVM with default settings. */
    static Measured java(double cap, Class<?> main, Object... arguments) throws IOException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return of(
                cap,
                Stream.concat(
                                Stream.of(java, "-cp", System.getProperty("java.class.path"), main.getName()),
                                Stream.of(arguments))
                        .toArray());
    }

    /** A process that is cut off at the cap counts as having taken that long. */
    static Measured of(double cap, Object... command) throws IOException {
        return reading(Measured::countIn, cap, command);
    }

    /** The same for a program that prints its count in a way of its own. */
    static Measured reading(CountReader reader, double cap, Object... command) throws IOException {
        Path output = Files.createTempFile("bench", ".out");
        long started = System.nanoTime();
        Process process = new ProcessBuilder(Stream.of(command)
                        .map(Object::toString)
                        .filter(word -> !word.isEmpty())
                        .toList())
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            long kilobytes = 0;
            while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS) && since(started) < cap) {
                kilobytes = Math.max(kilobytes, peakKilobytes(process));
            }
            boolean finished = !process.isAlive() && process.exitValue() == 0;
            return new Measured(finished, finished ? since(started) : cap, kilobytes / 1024, reader.read(output));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            process.destroyForcibly().onExit().join();
            Files.delete(output);
        }
    }

    private static String countIn(Path output) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(output)) {
            String first = Objects.requireNonNullElse(lines.readLine(), "0");
            return first.startsWith("{")
                    ? Long.toString(1 + lines.lines().count())
                    : first.replaceAll("^\\D*(\\d*).*", "$1");
        }
    }

    static double since(long startedNanos) {
        return (System.nanoTime() - startedNanos) / 1e9;
    }

    static long peakKilobytes(Process process) {
        try {
            for (String line : Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
                if (line.startsWith("VmHWM:")) {
                    return Long.parseLong(line.substring("VmHWM:".length(), line.length() - "kB".length())
                            .strip());
                }
            }
            return 0;
        } catch (IOException goneOrNotLinux) {
            return 0;
        }
    }

    /** Ends the run if this side finished with another count. */
    Measured expect(String expected, Object what) {
        if (finished && !count.equals(expected)) {
            throw new IllegalStateException(what + ": counted " + count + ", not " + expected);
        }
        return this;
    }

    String time() {
        return (finished ? "" : ">") + Markdown.number(seconds);
    }
}
