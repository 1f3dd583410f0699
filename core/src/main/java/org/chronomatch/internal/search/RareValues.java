package org.chronomatch.internal.search;

import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Statistic;

/** Lets an edge with a rare value lead a search, in place of one that has a long list. */
public final class RareValues extends SearchOperator {
    /** How many times fewer candidates an edge must have to be taken before the one that the search would choose. */
    private static final int LEAD = 4;

    private final IndexSelector selector = workspace.selector;
    private final int shortList = tuning.shortList();
    private final boolean leads = tuning.uses(Optimization.RARE_VALUE_LEADS);

    public RareValues(Workspace workspace) {
        super(workspace);
    }

    /**
     * The edge to map next: the one that the search has chosen, or one of some others whose value is much rarer. That one
     * may have no end bound, and is then sought in the whole window.
     */
    public int lead(int frame, int chosen, long edges) {
        long others = ranges.size(frame, chosen) <= shortList
                ? 0
                : withMappedPartner(Bits.without(edges & ~match.closed(), chosen));
        if (others == 0) {
            return chosen;
        }
        int leader = chosen;
        int fewest = count(frame, chosen, ranges.size(frame, chosen)) / LEAD;
        for (long rest = others; rest != 0; rest &= rest - 1) {
            int count = count(frame, Bits.first(rest), fewest + 1);
            if (count <= fewest && (count < fewest || leader == chosen)) {
                leader = Bits.first(rest);
                fewest = count;
            }
        }
        statistics.add(Statistic.LEADS_BY_VALUE, leader == chosen ? 0 : 1);
        return leader;
    }

    /** Whether one of some edges has nothing in its list with the value that is wanted, as far as that is quick to tell. */
    public boolean anyLacksItsValue(int frame, long edges) {
        for (long rest = withMappedPartner(edges & match.frontier()); rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            if (ranges.size(frame, edge) > shortList ? count(frame, edge, 1) == 0 : !candidates.hasAny(frame, edge)) {
                return true;
            }
        }
        return false;
    }

    private long withMappedPartner(long edges) {
        long with = 0;
        for (long rest = leads ? edges & match.query().joinedEdges() : 0; rest != 0; rest &= rest - 1) {
            with |= selector.hasMappedPartner(Bits.first(rest)) ? Long.lowestOneBit(rest) : 0;
        }
        return with;
    }

    /**
     * The candidates of an edge that have the value that is wanted, or {@code most} if there are more or that is not known.
     * Only what lies in the edge's range counts, so that the order of a search does not depend on how threads batch the stream.
     */
    private int count(int frame, int edge, int most) {
        if (!selector.hasMappedPartner(edge)) {
            return most;
        }
        if (!Bits.has(match.frontier(), edge)) {
            return selector.locate(frame, edge, AccessPath.ANYWHERE, most, true);
        }
        int size = ranges.size(frame, edge);
        return size <= shortList ? Math.min(size, most) : selector.locate(frame, edge, ranges.anchor(edge), most, true);
    }
}
