package org.chronomatch.internal.count;

import java.util.BitSet;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Symmetry;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.Workspace;

/**
 * Lists matches in the way that the {@link MatchCounter} counts them. It binds all inner vertices first, and only then chooses
 * among parallel edges and leaves. So the search for a vertex is never repeated for each parallel edge that leads to it.
 *
 * <p>The filter only cuts whole branches here. Whether it runs depends on the batches, and the order of matches must not.
 */
public final class FactorizedEnumerator extends VertexFirstSearch {
    /** A smaller query has too few inner vertices to repeat anything. */
    private static final int MIN_EDGES = 4;

    private final BitSet suitable = new BitSet();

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
        if (start(unmapped)) {
            flat.visitor = visitor;
            extend(0, 0, unmapped);
        }
    }

    @Override
    boolean extend(int depth, int frame, long unmapped) {
        effort.visitNode();
        long inner = unmapped & match.towardsInner();
        return inner == 0
                ? flat.list(frame, unmapped)
                : branchOnVertex(depth + 1, frame, unmapped, ranges.mostSelective(frame, inner));
    }
}
