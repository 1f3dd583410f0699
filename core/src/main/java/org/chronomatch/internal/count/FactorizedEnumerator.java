package org.chronomatch.internal.count;

import java.util.BitSet;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Symmetry;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;

/**
 * Lists matches in the way that the {@link MatchCounter} counts them. It binds all inner vertices first, and only then chooses
 * among parallel edges and leaves. So the search for a vertex is never repeated for each parallel edge that leads to it.
 *
 * <p>The filter only cuts whole branches here. Whether it runs depends on the batches, and the order of matches must not.
 */
public final class FactorizedEnumerator extends SearchOperator {
    /** A smaller query has too few inner vertices to repeat anything. */
    private static final int MIN_EDGES = 4;

    private final BitSet suitable = new BitSet();
    private final Binder binder = new Binder(workspace, new TimeBounds(workspace));
    private final FlatLister flat = new FlatLister(workspace);

    public FactorizedEnumerator(Workspace workspace) {
        super(workspace);
        for (int query = 0; query < plan.queries().size() && tuning.uses(Optimization.LATE_CHOICE); query++) {
            suitable.set(query, suits(plan.queries().get(query), plan.symmetry(query)));
        }
    }

    /** Whether it lists a query better than the backtracker does. */
    public boolean suits(int query) {
        return suitable.get(query);
    }

    /** Whether the order is all that links the edges of a query, and it is large enough to gain. */
    private static boolean suits(Query query, Symmetry symmetry) {
        long siblings = 0;
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            siblings |= query.siblings(edge);
        }
        return query.edgeCount() >= MIN_EDGES && (siblings | query.tiedEdges()) == 0 && symmetry.keepsAll();
    }

    /** Visits every match that extends the search begun in the workspace, whose query it must {@linkplain #suits suit}. */
    public void list(MatchVisitor visitor) {
        statistics.add(Statistic.LATE_LISTINGS, 1);
        candidates.applyFilterOnlyWhenAsked();
        long unmapped = match.query().allEdges() & ~match.mapped();
        if (binder.start(unmapped)) {
            extend(0, unmapped, visitor);
        }
    }

    /** Returns whether there was any match. */
    private boolean extend(int frame, long unmapped, MatchVisitor visitor) {
        effort.visitNode();
        long inner = unmapped & match.towardsInner();
        return inner == 0
                ? flat.list(frame, unmapped, visitor)
                : bindFreeEnd(frame, ranges.mostSelective(frame, inner), unmapped, visitor);
    }

    private boolean bindFreeEnd(int frame, int edge, long unmapped, MatchVisitor visitor) {
        int vertex = match.freeEnd(edge);
        int base = candidates.top();
        boolean divided = effort.divides(candidates.pushRuns(frame, edge));
        int limit = candidates.top();
        boolean any = false;
        for (int from = base, to, run = 0; from < limit && !effort.isHalted(); from = to, run++) {
            to = candidates.endOfRun(from, limit);
            if ((divided && !effort.claims(run)) || !candidates.filterAdmitsAny(edge, from, to)) {
                continue;
            }
            int next = ranges.copy(frame);
            if (binder.bindRun(next, edge, from, to, unmapped) && extend(next, unmapped, visitor)) {
                any = true;
            } else {
                effort.deadEnd();
                effort.step(1);
            }
            match.unbind(vertex);
            candidates.popTo(limit);
        }
        candidates.popTo(base);
        return any;
    }
}
