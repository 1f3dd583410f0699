package org.chronomatch.internal.count;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.RareValues;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;

/**
 * Counts the matches that extend a search, choosing as little as it can.
 *
 * <p>After each vertex that it binds, the unmapped edges fall into <em>parts</em> that share
 * no free vertex, no possible data vertex or data edge, no condition and no order that still binds. No choice in one
 * part affects another, so their counts multiply. A part with only leaves and parallel edges left goes to the
 * {@link FlatCounter}. Only an edge in a condition with another unmapped edge is ever chosen singly.
 */
public final class MatchCounter extends VertexFirstSearch {
    private final RareValues rareValues = new RareValues(workspace);

    private final LeafCounter leaves = new LeafCounter(workspace);
    private final FlatCounter flat = new FlatCounter(workspace, bounds);

    private final boolean multiplies = tuning.uses(Optimization.MULTIPLY_PARTS);
    private final boolean caches = tuning.uses(Optimization.CACHE_PARTS);
    private final IdentityHashMap<Query, PartCache> cacheOfQuery = new IdentityHashMap<>();

    /** For each depth: links between edges, a part's count, and a branch's count. */
    private final long[][] links = new long[2 * plan.maxEdges() + 2][plan.maxEdges()];

    private final BigCount[] partCounts = new BigCount[links.length];
    private final BigCount[] branchCounts = new BigCount[links.length];

    private Query query = match.query();
    private PartCache cache = cacheOf(query);
    private long enough;

    public MatchCounter(Workspace workspace) {
        super(workspace);

        for (int depth = 0; depth < links.length; depth++) {
            partCounts[depth] = new BigCount();
            branchCounts[depth] = new BigCount();
        }
    }

    private PartCache cacheOf(Query own) {
        if (!cacheOfQuery.containsKey(own)) {
            cacheOfQuery.put(own, new PartCache(workspace, own));
        }
        return requireNonNull(cacheOfQuery.get(own));
    }

    /**
     * Counts the matches that extend the search begun in the workspace, with no regard to symmetry.
     *
     * @param enough a count at which it may stop, with a result of at least this; 0 to count all
     */
    public void count(long enough, BigCount result) {
        this.enough = enough;
        if (!query.equals(match.query())) {
            query = match.query();
            cache = cacheOf(query);
        }
        result.set(0);
        long part = query.allEdges() & ~match.mapped();
        if (start(part)) {

            cache.conflicts.refresh(window.overlaps());
            cache.clear();
            multiplyParts(0, 0, part, result);
        }
    }

    private void multiplyParts(int depth, int frame, long edges, BigCount product) {
        effort.visitNode();
        product.set(1);
        boolean splits = multiplies && !Bits.atMostOne(edges);
        if (splits) {
            link(frame, edges, links[depth]);
        }
        // Parts that need a search go first: they are the ones likely to come to nothing.
        long flatParts = 0;
        long unsettled = unsettled(edges);
        if (unsettled != 0 && rareValues.anyLacksItsValue(frame, edges & ~unsettled)) {
            product.set(0);
        }
        for (long rest = edges, part; rest != 0 && !product.isZero(); rest &= ~part) {
            part = splits ? Bits.firstComponent(rest, links[depth]) : rest;
            if ((part & unsettled) == 0) {
                flatParts |= part;
            } else {
                multiplyBySearch(depth, frame, part, product);
            }
            statistics.add(Statistic.PRODUCTS, part == rest ? 0 : 1);
        }
        for (long rest = flatParts, part; rest != 0 && !product.isZero(); rest &= ~part) {
            part = splits ? Bits.firstComponent(rest, links[depth]) : rest;
            if (Bits.atMostOne(part)) {
                product.multiply(leaves.count(frame, Bits.first(part), cache.conflicts));
            } else {
                long left = flat.multiply(frame, part, cache.conflicts, product);
                if (left != 0 && !product.isZero()) {
                    multiplyBySearch(depth, frame, left, product);
                }
            }
        }
    }

    /** The edges that keep a part from being flat. */
    private long unsettled(long edges) {
        long unsettled = (query.innerAt(Query.SOURCE) & ~match.boundAt(Query.SOURCE))
                | (query.innerAt(Query.TARGET) & ~match.boundAt(Query.TARGET));
        return edges & (unsettled | tiedWithin(edges));
    }

    private long tiedWithin(long edges) {
        long tied = 0;
        for (long rest = edges & query.tiedEdges(); rest != 0; rest &= rest - 1) {
            tied |= query.tied(Bits.first(rest)) & edges;
        }
        return tied;
    }

    private void link(int frame, long edges, long[] linked) {
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            linked[edge] = query.siblings(edge) | query.tied(edge);
            for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                if (!Bits.has(match.boundAt(side), edge)) {
                    int vertex = query.end(edge, side);
                    linked[edge] |= query.incident(vertex) | cache.conflicts.unbound(vertex, match);
                }
            }
        }
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            long later = bounds.bindingLater(frame, Bits.first(rest), edges);
            linked[Bits.first(rest)] |= later;
            for (; later != 0; later &= later - 1) {
                linked[Bits.first(later)] |= Long.lowestOneBit(rest);
            }
        }
    }

    private void multiplyBySearch(int depth, int frame, long part, BigCount product) {
        int entry = caches && depth > 0 ? cache.find(frame, part) : PartCache.UNCACHED;
        if (entry != PartCache.UNCACHED && cache.count(entry) >= 0) {
            statistics.add(Statistic.CACHE_HITS, 1);
            product.multiply(cache.count(entry));
            return;
        }
        BigCount sum = partCounts[depth];
        sum.set(0);
        int edge = nextEdge(frame, part);
        if (Bits.has(match.frontier(), edge)) {
            branchOnVertex(depth, frame, part, edge);
        } else {
            branchOnEdge(depth, frame, part, edge);
        }
        if (entry != PartCache.UNCACHED) {
            cache.put(entry, sum);
        }
        product.multiply(sum);
    }

    private int nextEdge(int frame, long part) {
        long tied = tiedWithin(part);
        long inner = part & match.towardsInner();
        if ((tied & match.closed()) != 0) {
            return ranges.narrowest(frame, tied & match.closed());
        } else if (inner != 0) {
            return rareValues.lead(frame, ranges.mostSelective(frame, inner), part);
        }
        return tied != 0 ? ranges.narrowest(frame, tied) : mostRelated(part);
    }

    /** In a flat part that was too much for a sweep, the edge whose choice frees the most others. */
    private int mostRelated(long part) {
        int best = Bits.first(part);
        for (long rest = part; rest != 0; rest &= rest - 1) {
            if (Long.bitCount(query.order().related(Bits.first(rest)) & part)
                    > Long.bitCount(query.order().related(best) & part)) {
                best = Bits.first(rest);
            }
        }
        return best;
    }

    /** Tries each data edge for one whose ends are both bound, or, by its value, for one with neither. */
    private void branchOnEdge(int depth, int frame, long part, int edge) {
        boolean jumps = !Bits.has(match.closed(), edge);
        long reached = jumps ? query.adjacent(edge) : 0;
        long unopened = reached & ~match.frontier();
        long rest = Bits.without(part, edge);
        int base = candidates.top();
        if (jumps) {
            candidates.pushByValue(frame, edge);
        } else {
            candidates.pushFitting(edge, ranges.from(frame, edge), ranges.to(frame, edge));
        }
        int limit = candidates.top();
        boolean divided = effort.divides(limit - base);
        for (int i = base; i < limit && !isDone(depth); i++) {
            if (divided && !effort.claims(i - base)) {
                continue;
            } else if (jumps) {
                candidates.bindEnds(edge, candidates.entries()[i]);
            }
            match.map(edge, Entries.position(candidates.entries()[i]));
            int next = ranges.copy(frame);
            boolean viable = open(next, reached, unopened) && bounds.settleAll(next, reached, rest);
            follow(depth, next, rest, viable && bounds.settleMapped(next, edge, rest));
            match.unmap(edge);
            if (jumps) {
                candidates.unbindEnds(edge);
            }
            candidates.popTo(limit);
        }
        candidates.popTo(base);
    }

    @Override
    boolean extend(int depth, int frame, long edges) {
        multiplyParts(depth + 1, frame, edges, branchCounts[depth]);
        partCounts[depth].add(branchCounts[depth]);
        return !branchCounts[depth].isZero();
    }

    @Override
    boolean isDone(int depth) {
        return effort.isHalted() || (enough > 0 && partCounts[depth].saturated() >= enough);
    }
}
