package org.chronomatch.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Threads that help with work which the caller could also do alone. Rules run side by side, and each may share out its searches,
 * so help is given only while fewer threads are busy than the caller may use. Idle threads end by themselves.
 */
public final class Workers {
    private static final Executor THREADS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                Thread thread = new Thread(task, "chronomatch-worker");
                thread.setDaemon(true);
                return thread;
            });

    /** The helpers that are at work, less the threads that wait for one. */
    private static final AtomicInteger BUSY = new AtomicInteger();

    private Workers() {}

    /** Starts a task, unless there would then be more than so many threads at work, the caller's included. */
    public static boolean tryStart(int threads, Runnable task) {
        if (BUSY.incrementAndGet() >= threads) {
            BUSY.decrementAndGet();
            return false;
        }
        THREADS.execute(() -> {
            try {
                task.run();
            } finally {
                BUSY.decrementAndGet();
            }
        });
        return true;
    }

    /** As {@link #tryStart}, but with no helper the caller does the task now. */
    public static <T> CompletableFuture<T> start(int threads, Supplier<T> task) {
        return CompletableFuture.supplyAsync(task, helperOrCaller(threads));
    }

    private static Executor helperOrCaller(int threads) {
        return task -> {
            if (!tryStart(threads, task)) {
                task.run();
            }
        };
    }

    /** Waits for what another thread gives or throws, and lets a helper have the caller's place meanwhile. */
    public static <T> T await(CompletableFuture<T> result) {
        BUSY.decrementAndGet();
        try {
            return result.join();
        } catch (CompletionException failed) {
            rethrow(failed.getCause());
            throw failed;
        } finally {
            BUSY.incrementAndGet();
        }
    }

    /** Does numbered tasks on up to so many threads. Each asks once for a worker, and so may keep scratch space in that. */
    public static void run(int threads, int tasks, Supplier<IntConsumer> workers) {
        AtomicInteger next = new AtomicInteger();
        Runnable work = () -> {
            IntConsumer worker = workers.get();
            for (int task; (task = next.getAndIncrement()) < tasks; ) {
                worker.accept(task);
            }
        };
        List<CompletableFuture<?>> helpers = new ArrayList<>();
        try {
            for (int helper = 1; helper < Math.min(threads, tasks) && next.get() < tasks; helper++) {
                helpers.add(CompletableFuture.runAsync(work, helperOrCaller(threads)));
            }
            work.run();
            helpers.forEach(Workers::await);
        } finally {
            next.set(tasks);
        }
    }

    /** Runs a task, and returns what it throws, if anything. */
    public static @Nullable Throwable failureOf(Runnable task) {
        try {
            task.run();
            return null;
        } catch (RuntimeException | Error thrown) {
            return thrown;
        }
    }

    /** Throws on the calling thread what a helper has caught, if anything. */
    public static void rethrow(@Nullable Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown != null) {
            throw (RuntimeException) thrown;
        }
    }
}
