package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;

/**
 * Goes through the ways to choose the leaves and parallel edges of a match whose inner vertices are bound. The edge with
 * the longest list is chosen last, so that most matches cost one turn of the innermost loop.
 */
final class FlatLister extends SearchOperator {
    private static final int NO_VERTEX = -1;

    MatchVisitor visitor = none -> false;

    /** For each level: its edge, that edge's leaf if it has one, and the array that its candidates are in. */
    private final int[] edges = new int[plan.maxEdges()];

    private final int[] leaves = new int[plan.maxEdges()];
    private final long[][] sources = new long[plan.maxEdges()][];

    /** For each level, the slices of it and of all below it, given the choices above it. */
    private final int[][] froms = new int[plan.maxEdges()][plan.maxEdges()];

    private final int[][] tos = new int[plan.maxEdges()][plan.maxEdges()];
    private int last;
    private boolean any;

    /** The entries of the innermost loop. They are charged afterwards, which keeps that loop tight. */
    private long readLast;

    FlatLister(Workspace workspace) {
        super(workspace);
    }

    /** Visits the matches, and returns whether there was any. At least two edges must be unmapped. */
    boolean list(int frame, long unmapped) {
        last = -1;
        for (long rest = unmapped; rest != 0; rest = Bits.without(rest, edges[last])) {
            int edge = ranges.narrowest(frame, rest);
            boolean closed = Bits.has(match.closed(), edge);
            edges[++last] = edge;
            leaves[last] = closed ? NO_VERTEX : match.freeEnd(edge);
            sources[last] = closed ? candidates.entries() : window.lists().entries();
            froms[0][last] = ranges.from(frame, edge);
            tos[0][last] = ranges.to(frame, edge);
        }
        any = false;
        choose(0);
        effort.step((int) Math.min(readLast, Integer.MAX_VALUE / 2));
        readLast = 0;
        return any;
    }

    private void choose(int level) {
        int from = froms[level][level];
        int to = tos[level][level];
        int leaf = leaves[level];
        boolean divided = effort.divides(to - from);
        for (int i = from; i < to && !effort.isHalted(); i++) {
            long entry = sources[level][i];
            if ((divided && !effort.claims(i - from))
                    || (leaf != NO_VERTEX && match.isTaken(Entries.neighbour(entry)))
                    || !narrowBelow(level, Entries.position(entry))) {
                continue;
            }
            match.tryEdge(edges[level], Entries.position(entry));
            if (leaf != NO_VERTEX) {
                match.bind(leaf, Entries.neighbour(entry));
            }
            if (level + 1 < last) {
                choose(level + 1);
            } else {
                chooseLast();
            }
            if (leaf != NO_VERTEX) {
                match.unbind(leaf);
            }
            effort.step(1);
        }
    }

    /** Gives the levels below one their slices, for its edge at a position; false if one is empty. */
    private boolean narrowBelow(int level, int position) {
        TemporalOrder order = match.query().order();
        long later = order.later(edges[level]);
        long earlier = order.earlier(edges[level]);
        for (int below = level + 1; below <= last; below++) {
            int from = froms[level][below];
            int to = tos[level][below];
            if (Bits.has(later, edges[below])) {
                from = Entries.seek(sources[below], from, to, window.after(position));
            } else if (Bits.has(earlier, edges[below])) {
                to = Entries.seek(sources[below], from, to, window.rank(position));
            }
            if (from == to) {
                return false;
            }
            froms[level + 1][below] = from;
            tos[level + 1][below] = to;
        }
        return true;
    }

    private void chooseLast() {
        PartialMatch found = match;
        MatchVisitor receiver = visitor;
        long[] source = sources[last];
        int edge = edges[last];
        int leaf = leaves[last];
        boolean visited = any;
        for (int i = froms[last][last], to = tos[last][last]; i < to; i++) {
            if (leaf != NO_VERTEX) {
                if (found.isTaken(Entries.neighbour(source[i]))) {
                    continue;
                }
                found.tryVertex(leaf, Entries.neighbour(source[i]));
            }
            found.tryEdge(edge, Entries.position(source[i]));
            visited = true;
            if (!receiver.visit(found)) {
                effort.halt();
                break;
            }
        }
        any = visited;
        readLast += tos[last][last] - froms[last][last];
    }
}
