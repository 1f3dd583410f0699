package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import org.chronomatch.text.Texts;

/**
 * The process's streams. All but results go to {@code err}.
 *
 * @param outIsTerminal like {@code errIsTerminal}, told by the launcher, since Java cannot ask about one stream
 */
record Console(InputStream in, OutputStream results, PrintStream err, boolean outIsTerminal, boolean errIsTerminal) {
    private static final String CLEAR_LINE = "\r\033[K";

    static Console system() {
        String terminals = System.getProperty("chronomatch.terminals", "");
        return new Console(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                terminals.contains("out"),
                terminals.contains("err"));
    }

    void print(String result) throws IOException {
        out().write(result.getBytes(UTF_8));
        results.flush();
    }

    /** Prints lines that may hold users' text. */
    void note(String text) {
        StringBuilder lines = new StringBuilder(errIsTerminal ? CLEAR_LINE : "");
        for (String line : text.split("\n", -1)) {
            lines.append(Texts.printable(line)).append('\n');
        }
        err.print(lines);
    }

    /** Standard output, wiping the status line before each write, as the two may share a terminal. */
    OutputStream out() {
        return !errIsTerminal
                ? results
                : new java.io.FilterOutputStream(results) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        synchronized (err) {
                            status("");
                            results.write(bytes, offset, length);
                        }
                    }
                };
    }

    /** Replaces the last line of a terminal. */
    void status(String line) {
        synchronized (err) {
            err.print(CLEAR_LINE + line);
            err.flush();
        }
    }
}
