package org.chronomatch.flink.cell;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.flink.runtime.execution.CancelTaskException;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks on from another thread while a task searches, during which Flink can neither checkpoint nor cancel it. It ends the
 * search of a task that has been cancelled, before Flink gives up on it and kills its whole process.
 */
final class SearchWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SearchWatch.class);
    private static final int LOOKS_BEFORE_WARNING = 60;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final String rule;
    private final BooleanSupplier cancelled;
    private final AtomicInteger looks = new AtomicInteger();
    private volatile @Nullable Pipeline searching;

    SearchWatch(String rule, BooleanSupplier cancelled) {
        this.rule = rule;
        this.cancelled = cancelled;
        var unused = thread.scheduleWithFixedDelay(this::look, 1, 1, TimeUnit.SECONDS);
    }

    /** @throws CancelTaskException if the work may have been cut short, so that nothing of it is kept */
    void during(Pipeline pipeline, Runnable work) {
        looks.set(0);
        searching = pipeline;
        try {
            work.run();
        } finally {
            searching = null;
        }
        if (cancelled.getAsBoolean()) {
            throw new CancelTaskException();
        }
    }

    private void look() {
        Pipeline pipeline = searching;
        if (pipeline != null && cancelled.getAsBoolean()) {
            pipeline.stop();
        } else if (pipeline != null && looks.incrementAndGet() == LOOKS_BEFORE_WARNING) {
            LOG.warn(
                    "a cell of '{}' has searched for a minute, and checkpoints wait for it; narrow the rule, or bound it with --work-budget",
                    rule);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
