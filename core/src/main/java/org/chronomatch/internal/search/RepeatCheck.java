package org.chronomatch.internal.search;

import java.util.List;
import java.util.Objects;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Symmetry;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a match repeats an earlier one on the same data edges, by trying to fit those edges to the pattern in an
 * earlier way: to an earlier query, or to the same query with earlier positions. Only patterns whose repeats
 * {@link Symmetry} cannot explain pay for this. Matches of different groups are never repeats.
 */
final class RepeatCheck {
    private final Plan plan;
    private final Window window;
    private final PartialMatch other;
    private final @Nullable MatchFilter filter;
    private int ownQuery;
    private int otherQuery;

    RepeatCheck(Workspace workspace, @Nullable MatchFilter filter) {
        this.filter = filter;
        plan = workspace.plan;
        window = workspace.window;
        other = workspace.newMatch();
    }

    boolean isRepeat(int queryIndex, PartialMatch match) {
        ownQuery = queryIndex;
        for (int index = 0; index <= queryIndex; index++) {
            Query query = plan.queries().get(index);
            if (query.edgeCount() == match.query().edgeCount()) {
                other.reset(query);
                otherQuery = index;
                for (int vertex : plan.keyVertices()) {
                    other.bind(vertex, match.image(vertex));
                }
                if (fitsFrom(0, query.allEdges(), index < queryIndex, match)) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Whether the edges from {@code edge} on can be mapped to the unused edges of the match.
     *
     * @param earlier whether the mapping so far already comes before the match's
     */
    private boolean fitsFrom(int edge, long unused, boolean earlier, PartialMatch match) {
        if (unused == 0) {
            return (earlier || isFlipOfReversed(match))
                    && hasSameValueKeys(match)
                    && (filter == null || !filter.rulesOut(otherQuery, other));
        }
        for (long rest = unused; rest != 0; rest &= rest - 1) {
            int position = match.position(Bits.first(rest));
            boolean nowEarlier = earlier || position < match.position(edge);
            if (!nowEarlier && position != match.position(edge)) {
                continue;
            }
            long left = unused & ~Long.lowestOneBit(rest);
            if (fitsWith(edge, position, false, left, nowEarlier, match)
                    || fitsWith(edge, position, true, left, nowEarlier, match)) {
                return true;
            }
        }
        return false;
    }

    private boolean hasSameValueKeys(PartialMatch match) {
        List<BoundExpression> own = plan.expressions(ownQuery).valueKeys();
        List<BoundExpression> others = plan.expressions(otherQuery).valueKeys();
        boolean same = true;
        for (int key = 0; same && key < own.size(); key++) {
            same = Objects.equals(own.get(key).keyIn(match), others.get(key).keyIn(other));
        }
        return same;
    }

    /** Of two matches that map every edge alike, the one that takes its first turned edge forward comes first. */
    private boolean isFlipOfReversed(PartialMatch match) {
        for (int edge = 0; edge < match.query().edgeCount(); edge++) {
            if (match.isReversed(edge) != other.isReversed(edge)) {
                return match.isReversed(edge);
            }
        }
        return false;
    }

    private boolean fitsWith(
            int edge, int position, boolean reversed, long unused, boolean earlier, PartialMatch match) {
        Query query = other.query();
        if (!window.hasRole(position, query.kind(edge), reversed) || !keepsTime(edge, position)) {
            return false;
        }
        int source = query.end(edge, Query.SOURCE);
        int target = query.end(edge, Query.TARGET);
        boolean hadSource = other.isBound(source);
        boolean hadTarget = other.isBound(target);
        boolean fits = agrees(source, window.vertexAt(position, Query.SOURCE, reversed))
                && agrees(target, window.vertexAt(position, Query.TARGET, reversed))
                && other.fits(edge, position);
        if (fits) {
            other.map(edge, position);
            fits = fitsFrom(edge + 1, unused, earlier, match);
            other.unmap(edge);
        }
        if (!hadSource && other.isBound(source)) {
            other.unbind(source);
        }
        if (!hadTarget && other.isBound(target)) {
            other.unbind(target);
        }
        return fits;
    }

    private boolean agrees(int vertex, int dataVertex) {
        if (!other.isBound(vertex) && !other.isTaken(dataVertex)) {
            other.bind(vertex, dataVertex);
        }
        return other.isBound(vertex) && other.image(vertex) == dataVertex;
    }

    private boolean keepsTime(int edge, int position) {
        Query query = other.query();
        other.tryEdge(edge, position);
        for (long rest = query.order().related(edge) & other.mapped(); rest != 0; rest &= rest - 1) {
            int mapped = Bits.first(rest);
            if (!(Bits.has(query.order().later(edge), mapped)
                    ? other.isBefore(edge, mapped)
                    : other.isBefore(mapped, edge))) {
                return false;
            }
        }
        for (Query.Lag lag : query.lags(edge)) {
            if (Math.max(lag.from(), lag.to()) == edge
                    && window.time(other.position(lag.to())) - window.time(other.position(lag.from()))
                            < lag.atLeast()) {
                return false;
            }
        }
        return true;
    }
}
