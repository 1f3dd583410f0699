package org.chronomatch.internal.engine;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.Effort;
import org.chronomatch.internal.search.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered searches on several threads, over a window that is read-only meanwhile.
 *
 * <p>The calling thread starts alone, and wakes the others only once the work has proved long enough to be worth it.
 * Threads take searches a few at a time. One that finds none left joins a search that another is still in, at its first
 * branching (see {@link Effort#share}).
 */
final class SearchPool {
    private static final int SEARCHES_PER_CLAIM = 4;
    private static final int IDLE = -1;
    private static final int SPINS_BEFORE_SLEEP = 2000;
    private static final long SLEEP_NANOS = 100_000;

    /** Ints between the cells of different threads, to keep them out of one cache line. */
    private static final int SPACING = 32;

    /** One search, or one thread's share of it. A member is the place of the thread's searcher in {@link #searchers}. */
    interface Job {
        void run(int search, int member, @Nullable AtomicIntegerArray tickets);
    }

    /** The first belongs to the calling thread. */
    final Searcher[] searchers;

    private final Job job;

    private final AtomicIntegerArray current;
    private final AtomicInteger nextSearch = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** The places that no helper has taken, and those together with the helpers that have not left. */
    private final AtomicInteger vacancies = new AtomicInteger();

    private final AtomicInteger outstanding = new AtomicInteger();

    private AtomicIntegerArray tickets = new AtomicIntegerArray(0);
    private int searches;
    private boolean mayCall;
    private int called;

    SearchPool(Workspace workspace, int threads, FilterSwitch[] filters, Job job) {
        this.job = job;
        searchers = new Searcher[threads];
        for (int member = 0; member < threads; member++) {
            searchers[member] = new Searcher(member == 0 ? workspace : workspace.forHelper(), filters);
        }
        current = new AtomicIntegerArray(threads * SPACING);
    }

    /** Runs the searches numbered below {@code count}, and returns when no thread is in any. */
    void run(int count) {
        if (searchers.length > 1) {
            share(count);
        }
        for (int search = 0; searchers.length == 1 && search < count; search++) {
            job.run(search, 0, null);
        }
    }

    private void share(int count) {
        if (tickets.length() < count) {
            tickets = new AtomicIntegerArray(2 * count);
        }
        for (int search = 0; search < count; search++) {
            tickets.setPlain(search, 0);
        }
        for (int member = 0; member < searchers.length; member++) {
            current.set(member * SPACING, IDLE);
        }
        searches = count;
        nextSearch.set(0);
        called = 0;
        outstanding.set(searchers.length - 1);
        vacancies.set(searchers.length - 1);
        mayCall = true;
        work(0);
        mayCall = false;
        outstanding.addAndGet(-vacancies.getAndSet(0));
        for (int spins = 0; outstanding.get() > 0; spins++) {
            pause(spins);
        }
        Workers.rethrow(failure.getAndSet(null));
    }

    /** Is told when a search of the calling thread has run long. */
    void callHelpers() {
        while (mayCall && called < searchers.length - 1 && Workers.tryStart(searchers.length, this::help)) {
            called++;
        }
    }

    private void help() {
        int member = vacancies.getAndUpdate(places -> Math.max(0, places - 1));
        if (member > 0) {
            work(member);
            outstanding.decrementAndGet();
        }
    }

    private void work(int member) {
        try {
            for (int first; (first = nextSearch.getAndAdd(SEARCHES_PER_CLAIM)) < searches; ) {
                for (int search = first; search < Math.min(searches, first + SEARCHES_PER_CLAIM); search++) {
                    current.lazySet(member * SPACING, search);
                    job.run(search, member, tickets);
                }
            }
            current.set(member * SPACING, IDLE);
            joinOthers(member);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            searchers[member].workspace.effort.stop();
            current.set(member * SPACING, IDLE);
        }
    }

    private void joinOthers(int member) {
        int[] joined = new int[searchers.length];
        Arrays.fill(joined, IDLE);
        boolean anyBusy = true;
        for (int spins = 0; anyBusy; spins++) {
            anyBusy = false;
            for (int other = 0; other < searchers.length; other++) {
                int search = current.get(other * SPACING);
                anyBusy |= search != IDLE;
                if (search != IDLE && search != joined[other] && tickets.get(search) > 0) {
                    joined[other] = search;
                    searchers[member].workspace.effort.statistics.add(Statistic.SHARED_SEARCHES, 1);
                    job.run(search, member, tickets);
                    spins = 0;
                }
            }
            pause(spins);
        }
    }

    private static void pause(int spins) {
        if (spins < SPINS_BEFORE_SLEEP) {
            Thread.onSpinWait();
        } else {
            LockSupport.parkNanos(SLEEP_NANOS);
        }
    }
}
