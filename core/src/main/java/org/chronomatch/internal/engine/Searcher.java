package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicBoolean;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.count.FactorizedEnumerator;
import org.chronomatch.internal.count.MatchCounter;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** One thread's means of searching. */
final class Searcher implements MatchVisitor {
    final Workspace workspace;
    final Backtracker backtracker;
    final BigCount count = new BigCount();
    private final MatchCounter counter;

    /** For each query, the lister that suits it better than the backtracker, if any does. */
    private final @Nullable FactorizedEnumerator[] enumerators;

    private final boolean countsWithoutListing;
    private long visited;
    private long enough;

    /** A cache line of padding: {@link #visited} changes at every match, and searchers may lie side by side in memory. */
    @SuppressWarnings("unused")
    private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7;

    Searcher(Plan plan, Window window, Tuning tuning, AtomicBoolean stopped, Runnable onLongRun) {
        workspace = new Workspace(plan, window, tuning, stopped, onLongRun);
        backtracker = new Backtracker(workspace);
        counter = new MatchCounter(workspace);
        enumerators = new FactorizedEnumerator[plan.queries().size()];
        FactorizedEnumerator lister = null;
        for (int query = 0; query < enumerators.length && tuning.uses(Optimization.LATE_CHOICE); query++) {
            if (FactorizedEnumerator.suits(plan.queries().get(query), plan.symmetry(query))) {
                lister = lister != null ? lister : new FactorizedEnumerator(workspace);
                enumerators[query] = lister;
            }
        }
        countsWithoutListing = tuning.uses(Optimization.COUNT_WITHOUT_LISTING);
    }

    /** How many times {@link #count} counts each match of a query. */
    BigInteger repeats(int query) {
        return multiplies(query) ? workspace.plan().symmetry(query).size() : BigInteger.ONE;
    }

    private boolean multiplies(int query) {
        return countsWithoutListing && !workspace.plan().symmetry(query).hasOtherRepeats();
    }

    /**
     * Counts the matches of the search begun in the workspace into {@link #count}, each {@link #repeats} times.
     *
     * @param enough a number of matches at which it may stop, or 0
     */
    void count(long enough) {
        if (!multiplies(workspace.queryIndex())) {
            countByListing(enough);
        } else if (enough == 0) {
            counter.count(0, count);
        } else {
            BigInteger repeats = repeats(workspace.queryIndex());
            boolean fits = repeats.bitLength() < Long.numberOfLeadingZeros(enough);
            counter.count(fits ? enough * repeats.longValue() : 0, count);
        }
    }

    /**
     * Counts the matches of the search, each once. The repeats of a match start from different edges, so only a search with no
     * edge mapped can count them all and divide.
     */
    BigInteger countEachOnce(long enough) {
        BigInteger repeats = repeats(workspace.queryIndex());
        if (workspace.match().mapped() != 0 && !repeats.equals(BigInteger.ONE)) {
            countByListing(enough);
            return count.toBigInteger();
        }
        count(enough);
        return count.toBigInteger().divide(repeats);
    }

    /** Visits each match, and counts it once. */
    void countByListing(long enough) {
        this.enough = enough;
        visited = 0;
        list(this);
        count.set(visited);
    }

    /** Whether the search begun in the workspace has a match. */
    boolean hasMatch() {
        enough = 1;
        visited = 0;
        backtracker.list(Backtracker.Goal.MAPPINGS, this);
        return visited > 0;
    }

    /** The matches of the search begun in the workspace. Within groups, those that repeat another's edges count too. */
    long countUndecided() {
        enough = 0;
        visited = 0;
        backtracker.list(
                workspace.plan().pattern().grouping().isPresent()
                        ? Backtracker.Goal.MAPPINGS
                        : Backtracker.Goal.MATCHES,
                this);
        return visited;
    }

    /** Visits every match of the search begun in the workspace. */
    void list(MatchVisitor visitor) {
        FactorizedEnumerator lister = enumerators[workspace.queryIndex()];
        if (lister != null) {
            lister.list(visitor);
        } else {
            backtracker.list(Backtracker.Goal.MATCHES, visitor);
        }
    }

    @Override
    public boolean visit(PartialMatch match) {
        return ++visited != enough;
    }
}
