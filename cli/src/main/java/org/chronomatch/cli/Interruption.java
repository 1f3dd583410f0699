package org.chronomatch.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.chronomatch.batch.Job;

/** While it is open, Ctrl-C stops a job and waits for its report and its summary. Java then exits with the signal's status. */
final class Interruption implements AutoCloseable {
    private static final long MAX_WAIT_SECONDS = 20;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook;

    Interruption(Job job) {
        hook = new Thread(() -> stopAndWait(job), "chronomatch-interruption");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void stopAndWait(Job job) {
        job.interrupt();
        try {
            var unused = closed.await(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook has been waiting for this.
        }
    }
}
