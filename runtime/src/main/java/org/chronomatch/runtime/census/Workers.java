package org.chronomatch.runtime.census;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Does numbered tasks on several threads, of which the caller's is one. */
final class Workers {
    private Workers() {}

    /** Each thread asks once for a worker, and so may keep scratch space in that. */
    static void run(int threads, int tasks, Supplier<IntConsumer> workers) {
        AtomicInteger next = new AtomicInteger();
        Runnable work = () -> {
            IntConsumer worker = workers.get();
            for (int task; (task = next.getAndIncrement()) < tasks; ) {
                worker.accept(task);
            }
        };
        List<CompletableFuture<Void>> helpers = IntStream.range(1, Math.min(threads, tasks))
                .mapToObj(helper -> CompletableFuture.runAsync(work, Workers::start))
                .toList();
        try {
            work.run();
            helpers.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            next.set(tasks);
        }
    }

    private static void start(Runnable work) {
        Thread thread = new Thread(work, "chronomatch-census");
        thread.setDaemon(true);
        thread.start();
    }
}
