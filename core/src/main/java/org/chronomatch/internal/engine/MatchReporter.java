package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.Effort;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Counts or lists single matches.
 *
 * <p>With several threads, a {@link SearchPool} first goes through the whole queue. For a count it does all the work. For a
 * listing it only finds out which searches have a match, and the calling thread then lists those in order. So no match
 * is ever buffered, and the events are the very same at every thread count.
 */
final class MatchReporter implements Reporter, MatchVisitor {
    private final Window window;
    private final SearchQueue queue;
    private final FilterSwitch[] filters;
    private final @Nullable EventSink sink;
    private final boolean expirations;
    private final long limit;
    private final int batchSize;
    private final AtomicBoolean stopped;
    private final @Nullable SearchPool pool;
    private final Searcher[] searchers;

    /** For each query: its occurrences, each as many times as a searcher counts it. */
    private final BigCount[] totals;

    private Outcome[] outcomes = new Outcome[0];
    private long listed;

    private boolean occurring;
    private boolean silent;

    /** What the threads found in one search. */
    private static final class Outcome {
        final BigCount count = new BigCount();
        long deadEnds;
        boolean gaveUp;
        boolean pending;
    }

    MatchReporter(Engine.Parts parts) {
        window = parts.window();
        queue = parts.queue();
        filters = parts.filters();
        sink = parts.options().sink();
        expirations = parts.options().expirations() && sink != null;
        limit = parts.options().limit();
        stopped = parts.stopped();
        Tuning tuning = parts.options().tuning();
        batchSize = tuning.batchSize();
        pool = tuning.threads() == 1
                ? null
                : new SearchPool(parts.plan(), parts.window(), tuning, stopped, this::survey);
        searchers = pool != null ? pool.searchers() : new Searcher[] {parts.newSearcher()};
        totals = new BigCount[filters.length];
        for (int query = 0; query < totals.length; query++) {
            totals[query] = new BigCount();
        }
    }

    @Override
    public Searcher[] searchers() {
        return searchers;
    }

    @Override
    public void arrived(int position, int liveStart) {
        if (!silent) {
            queue.addArrival(position, liveStart);
        }
    }

    @Override
    public void setSilent(boolean silent) {
        this.silent = silent;
    }

    @Override
    public void decided(int from, int to, int firstLive) {
        if (!silent) {
            queue.addFromOldest(from, to, window.end(), true);
        }
    }

    @Override
    public void expiring(int from, int to, int high, int undecided) {
        if (expirations && !silent) {
            queue.addFromOldest(from, to, high, false);
        }
    }

    @Override
    public boolean isFull() {
        return queue.size() >= batchSize;
    }

    @Override
    public void flush() {
        if (pool != null && queue.size() > 0) {
            surveyAll(pool);
        }
        for (int search = 0; search < queue.size(); search++) {
            if (pool == null) {
                runAlone(search);
            } else if (sink == null) {
                addToTotal(search, outcomes[search].count);
            } else if (!outcomes[search].count.isZero()) {
                runAlone(search);
            }
        }
        queue.clear();
    }

    private void surveyAll(SearchPool pool) {
        int known = outcomes.length;
        outcomes = known < queue.size() ? Arrays.copyOf(outcomes, queue.size()) : outcomes;
        for (int search = known; search < outcomes.length; search++) {
            outcomes[search] = new Outcome();
        }
        for (int search = 0; search < queue.size(); search++) {
            outcomes[search].pending = true;
            outcomes[search].count.set(0);
        }
        for (boolean again = true; again; ) {
            pool.run(queue.size());
            again = false;
            for (int search = 0; search < queue.size(); search++) {
                Outcome outcome = outcomes[search];
                filters[queue.query(search)].noteDeadEnds(outcome.deadEnds);
                outcome.deadEnds = 0;
                outcome.pending = outcome.gaveUp;
                outcome.gaveUp = false;
            }
            for (int search = 0; search < queue.size(); search++) {
                if (outcomes[search].pending) {
                    outcomes[search].count.set(0);
                    filters[queue.query(search)].turnOn();
                    again = true;
                }
            }
        }
    }

    /** Runs on any thread. */
    private void survey(int search, int member, AtomicIntegerArray tickets) {
        Searcher searcher = searchers[member];
        Outcome outcome = outcomes[search];
        if (!outcome.pending || !begin(search, searcher)) {
            return;
        }
        Effort effort = searcher.workspace.effort();
        effort.share(tickets, search);
        if (sink == null) {
            searcher.count(limit);
        } else {
            searcher.countByListing(1);
        }
        if (!searcher.count.isZero() || effort.deadEnds() > 0) {
            synchronized (outcome) {
                outcome.count.add(searcher.count);
                outcome.deadEnds += effort.deadEnds();
                outcome.gaveUp |= effort.gaveUp();
            }
        }
    }

    private boolean begin(int search, Searcher searcher) {
        if (stopped.get() || !queue.begin(search, searcher.workspace)) {
            return false;
        }
        searcher.workspace.effort().setPatience(filters[queue.query(search)].patience());
        return true;
    }

    /** A search that gives up has delivered nothing, so it can start again with the filter on. */
    private void runAlone(int search) {
        Searcher searcher = searchers[0];
        Effort effort = searcher.workspace.effort();
        FilterSwitch filter = filters[queue.query(search)];
        while (begin(search, searcher)) {
            if (sink == null) {
                searcher.count(limit);
            } else {
                occurring = queue.occurs(search);
                searcher.list(this);
            }
            effort.report(Profile.Stage.OUTPUT, 0);
            if (!effort.gaveUp()) {
                filter.noteDeadEnds(effort.deadEnds());
                addToTotal(search, searcher.count);
                return;
            }
            filter.turnOn();
        }
    }

    private void addToTotal(int search, BigCount count) {
        if (sink == null && !count.isZero()) {
            totals[queue.query(search)].add(count);
            if (limit > 0 && occurrences().longValue() == limit) {
                stopped.set(true);
            }
        }
    }

    @Override
    public boolean visit(PartialMatch match) {
        searchers[0].workspace.effort().setPatience(Long.MAX_VALUE);
        listed += occurring ? 1 : 0;
        requireNonNull(sink).match(occurring, match);
        if (listed == limit && occurring) {
            stopped.set(true);
        }
        return !stopped.get();
    }

    @Override
    public BigInteger occurrences() {
        BigInteger sum = BigInteger.valueOf(listed);
        for (int query = 0; query < totals.length; query++) {
            sum = sum.add(totals[query].toBigInteger().divide(searchers[0].repeats(query)));
        }
        return limit > 0 ? sum.min(BigInteger.valueOf(limit)) : sum;
    }
}
