package org.chronomatch.cli;

import java.util.concurrent.TimeUnit;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.batch.Watched;
import org.chronomatch.io.bytes.Source;

/** Shows on a terminal how far a job is, once it has taken long enough for anyone to wonder. */
final class ProgressBar implements AutoCloseable {
    private static final long DELAY_MILLIS = 1000;
    private static final long REFRESH_MILLIS = 200;
    private static final int WIDTH = 30;

    private final Watched job;
    private final Console console;
    private final long totalBytes;
    private final long started = System.nanoTime();
    private final Thread painter = new Thread(this::paintUntilClosed, "chronomatch-progress");
    private boolean closed;

    ProgressBar(Watched job, InputFiles inputs, Console console) {
        this.job = job;
        this.console = console;
        totalBytes = inputs.areFiles()
                ? inputs.sources().stream().mapToLong(Source::size).sum()
                : 0;
        painter.setDaemon(true);
        painter.start();
    }

    private void paintUntilClosed() {
        try {
            for (Thread.sleep(DELAY_MILLIS); paint(); Thread.sleep(REFRESH_MILLIS)) {}
        } catch (InterruptedException closing) {
            // close() wipes the line.
        }
    }

    private synchronized boolean paint() {
        if (!closed) {
            long percent = totalBytes == 0 ? 0 : Math.min(100, 100 * job.bytesRead() / totalBytes);
            int filled = (int) (percent * WIDTH / 100);
            String bar = totalBytes == 0
                    ? ""
                    : "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + percent + "%  ";
            console.status(
                    bar + job.progress() + "  " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - started) + " s");
        }
        return !closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        painter.interrupt();
        console.status("");
    }
}
