package org.chronomatch.server.service;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.Store;
import org.chronomatch.server.store.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * Carries out changes one at a time, each as one transaction that holds the edges, their events, and whatever says that
 * they have been taken. So after a crash a batch is either wholly there or wholly not, and no event is ever repeated.
 */
final class Transactions implements Closeable {
    private static final int MAX_QUEUED = 64;

    /** It may refuse only before it has touched anything. */
    interface Change<T> {
        T apply(DurableStream stream) throws IOException;
    }

    /** Reads the stream from the store, within the open transaction. */
    interface Loader {
        DurableStream load() throws IOException;
    }

    private final Store store;
    private final Monitoring monitoring;
    private final Loader loader;
    private final ThreadPoolExecutor thread =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED));

    /** Null after a failure, until the next change reads it again. */
    private @Nullable DurableStream stream;

    /** The stream while a change has it. */
    private volatile @Nullable DurableStream changing;

    private volatile boolean abandoned;

    private volatile Status status = Status.NONE;
    private volatile @Nullable Long busySince;

    Transactions(Store store, Monitoring monitoring, Loader loader) {
        this.store = store;
        this.monitoring = monitoring;
        this.loader = loader;
    }

    <T> T submit(Change<T> change) {
        return onOwnThread(() -> transactWithinHeap(change));
    }

    /** Looks at the stream between two changes. It writes nothing, unless the stream has to be read again first. */
    <T> T look(Function<DurableStream, T> looker) {
        return onOwnThread(() -> stream != null ? looker.apply(stream) : transactWithinHeap(looker::apply));
    }

    /** After a failure, finds out whether its cause has gone, without waiting for a client to try. */
    void probe() {
        onOwnThread(() -> {
            store.tryWriting();
            return transactWithinHeap(state -> true);
        });
    }

    private <T> T onOwnThread(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, thread).join();
        } catch (RejectedExecutionException e) {
            throw thread.isShutdown()
                    ? new Refusal(503, "the service is stopping; try again later")
                    : new Refusal(429, "too many requests are waiting; slow down and try again");
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** If rules fill the heap in the middle of a change, it is made anew, with the largest of them suspended. */
    private <T> T transactWithinHeap(Change<T> change) {
        Set<String> blamed = new LinkedHashSet<>();
        while (true) {
            try {
                return transact(state -> {
                    blamed.forEach(state::suspendForMemory);
                    return change.apply(state);
                });
            } catch (HeapFilled filled) {
                if (!blamed.add(filled.rule)) {
                    throw outOfMemory();
                }
            }
        }
    }

    private Refusal outOfMemory() {
        return fail(503, "out of memory; send smaller batches, or give Java more, as in JAVA_OPTS=-Xmx8g");
    }

    private static final class HeapFilled extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final String rule;

        HeapFilled(String rule) {
            this.rule = rule;
        }
    }

    private <T> T transact(Change<T> change) {
        boolean committed = false;
        busySince = System.nanoTime();
        try {
            T result = applyAndCommit(change);
            committed = true;
            monitoring.problems().clear(Problems.Kind.STORE);
            return result;
        } catch (StoreException e) {
            throw fail(
                    switch (e.reason()) {
                        case DAMAGE -> 500;
                        case LOCK -> 503;
                        case DISK -> 507;
                    },
                    String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (OutOfMemoryError e) {
            throw outOfMemory();
        } finally {
            if (!committed) {
                store.abandon();
            }
            busySince = null;
            monitoring.metrics().settle(committed);
        }
    }

    /** A store that cannot even begin has changed nothing, so the stream in memory stays good. */
    private <T> T applyAndCommit(Change<T> change) throws IOException {
        refuseIfAbandoned();
        store.begin();
        DurableStream state = stream;
        stream = null;
        state = state != null ? state : loader.load();
        T result;
        changing = state;
        try {
            refuseIfAbandoned();
            result = change.apply(state);
        } catch (Refusal refusal) {
            store.rollBack();
            stream = state;
            throw refusal;
        } catch (OutOfMemoryError e) {
            throw new HeapFilled(state.ruleToBlameForMemory().orElseThrow(() -> e));
        } finally {
            changing = null;
        }
        refuseIfAbandoned();
        state.save();
        store.commit();
        stream = state;
        status = state.status();
        return result;
    }

    private void refuseIfAbandoned() {
        if (abandoned) {
            throw new Refusal(503, "the service is stopping, and has taken nothing of this; send it again later");
        }
    }

    /** After some time, ends the search that is running and takes no change any more. What that search was for is rolled back. */
    void abandonAfter(Duration grace) {
        CompletableFuture.delayedExecutor(grace.toMillis(), TimeUnit.MILLISECONDS)
                .execute(() -> {
                    abandoned = true;
                    DurableStream state = changing;
                    if (state != null) {
                        state.pipeline().stop();
                    }
                });
    }

    private Refusal fail(int httpStatus, String problem) {
        monitoring.metrics().count(Count.FAILED_WRITES, 1);
        monitoring.problems().raise(Problems.Kind.STORE, problem);
        return new Refusal(httpStatus, problem);
    }

    Status status() {
        return status;
    }

    int queued() {
        return thread.getQueue().size();
    }

    /** How long the present change has taken so far. */
    Duration busy() {
        Long since = busySince;
        return since == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - since);
    }

    /** Finishes the changes that have been submitted. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            while (!thread.awaitTermination(1, TimeUnit.SECONDS)) {}
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
