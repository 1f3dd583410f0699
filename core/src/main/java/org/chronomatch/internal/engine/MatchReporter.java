package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.engine.SearchQueue.Search;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.Effort;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Counts or lists single matches.
 *
 * <p>With several threads, a {@link SearchPool} first goes through the whole queue. For a count it does all the work. For a
 * listing it only finds out which searches have a match, and the calling thread then lists those in order. So no match
 * is ever buffered, and the events are the very same at every thread count.
 */
final class MatchReporter extends Reporter implements MatchVisitor {
    private final FilterSwitch[] filters;

    /** For each query: its occurrences, each as many times as a searcher counts it. */
    private final BigCount[] totals = new BigCount[plan.queries().size()];

    private long listed;
    private boolean occurring;

    MatchReporter(Workspace workspace, FilterSwitch[] filters, Engine.Options options) {
        super(workspace, filters, options);
        this.filters = filters;
        for (int query = 0; query < totals.length; query++) {
            totals[query] = new BigCount();
        }
    }

    @Override
    void arrived(int position, int liveStart) {
        if (!silent) {
            queue.addArrival(position, liveStart);
        }
    }

    @Override
    void decided(int from, int to, LiveRange live) {
        if (!silent) {
            addDecided(from, to, live.low());
        }
    }

    @Override
    void expiring(int from, int high, LiveRange live) {
        if (options.reportsExpiries(plan) && !silent) {
            queue.addFromOldest(from, live.low(), high, false);
        }
    }

    @Override
    boolean isFull() {
        return queue.size() >= tuning.batchSize();
    }

    @Override
    void flush() {
        boolean surveys = options.sink() == null || tuning.threads() > 1;
        for (boolean again = surveys && queue.size() > 0; again; again = retryWithFilter()) {
            pool.run(queue.size());
        }
        for (int i = 0; i < queue.size(); i++) {
            Search search = queue.get(i);
            if (options.sink() == null) {
                totals[search.query].add(search.count);
            } else if (!surveys || !search.count.isZero()) {
                list(search);
            }
        }
        if (options.limit() > 0 && queue.size() > 0 && occurrences().longValue() == options.limit()) {
            effort.stop();
        }
        queue.clear();
    }

    /** Leaves only the searches pending that have given up, and turns their filters on; false if there are none. */
    private boolean retryWithFilter() {
        boolean any = false;
        for (int i = 0; i < queue.size(); i++) {
            Search search = queue.get(i);
            search.isPending = search.gaveUp;
            if (search.gaveUp) {
                search.gaveUp = false;
                search.count.set(0);
                filters[search.query].turnOn();
                any = true;
            }
        }
        return any;
    }

    /** Counts the matches of a search, or finds out whether it has any to list. */
    @Override
    public void run(int index, int member, @Nullable AtomicIntegerArray tickets) {
        Searcher searcher = pool.searchers[member];
        Search search = queue.get(index);
        if (!search.isPending || !searcher.begin(search)) {
            return;
        }
        Effort own = searcher.workspace.effort;
        own.setPatience(filters[search.query].patience());
        own.share(tickets, index);
        if (options.sink() == null) {
            searcher.count(options.limit());
        } else {
            searcher.count.set(searcher.countByListing(Backtracker.Goal.MATCHES, 1));
        }
        own.report(Profile.Stage.OUTPUT, 0);
        if (!searcher.count.isZero() || own.gaveUp()) {
            synchronized (search) {
                search.count.add(searcher.count);
                search.gaveUp |= own.gaveUp();
            }
        }
    }

    /** A search that gives up has delivered nothing, so it can start again with the filter on. */
    private void list(Search search) {
        occurring = search.occurs;
        while (pool.searchers[0].begin(search)) {
            effort.setPatience(filters[search.query].patience());
            pool.searchers[0].list(Backtracker.Goal.MATCHES, this);
            effort.report(Profile.Stage.OUTPUT, 0);
            if (!effort.gaveUp()) {
                return;
            }
            filters[search.query].turnOn();
        }
    }

    @Override
    public boolean visit(PartialMatch found) {
        effort.setPatience(Long.MAX_VALUE);
        List<Term> terms = occurring ? plan.expressions(workspace.queryIndex()).returned() : List.of();
        List<@Nullable Value> returned = terms.isEmpty() ? List.of() : Term.valuesOf(terms, found);
        if (!terms.isEmpty() && effort.isStopped()) {
            // A subquery may have been cut short.
            return false;
        }
        listed += occurring ? 1 : 0;
        requireNonNull(options.sink()).match(occurring, found, returned);
        if (occurring && listed == options.limit()) {
            effort.stop();
        }
        return !effort.isStopped();
    }

    @Override
    BigInteger occurrences() {
        BigInteger sum = BigInteger.valueOf(listed);
        for (int query = 0; query < totals.length; query++) {
            sum = sum.add(totals[query].toBigInteger().divide(pool.searchers[0].repeats(query)));
        }
        return options.limit() > 0 ? sum.min(BigInteger.valueOf(options.limit())) : sum;
    }
}
