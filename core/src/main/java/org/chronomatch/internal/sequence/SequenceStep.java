package org.chronomatch.internal.sequence;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.jspecify.annotations.Nullable;

/** What one edge of a sequence asks of a data edge, given the steps before it. */
final class SequenceStep {

    final int index;

    /** Its conditions that read no later step, and the earlier steps that those read. */
    final List<Term> conditions = new ArrayList<>();

    long stepsRead;
    final List<Query.Lag> lags = new ArrayList<>();

    /** One of the conditions that equates a value of its own with an earlier one, if there is any. */
    Query.@Nullable Condition equality;

    /** For each side, whether an earlier step has the vertex there. */
    final boolean[] isBound = new boolean[2];

    /** The vertices of the earlier steps, if it brings a new one that has to differ from them. */
    final int[] otherVertices;

    SequenceStep(Query query, int index) {
        this.index = index;
        long earlier = Bits.all(index);
        for (Query.Condition condition : query.conditions(index)) {
            if ((Bits.without(condition.edges(), index) & ~earlier) == 0) {
                conditions.add(condition.term());
                stepsRead |= condition.edges() & earlier;
                equality = equality == null && !condition.equated().isEmpty() ? condition : equality;
            }
        }
        for (Query.Lag lag : query.lags(index)) {
            if (Math.max(lag.from(), lag.to()) == index) {
                lags.add(lag);
            }
        }
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            isBound[side] = (query.incident(query.end(index, side)) & earlier) != 0;
        }
        boolean bringsVertex = !query.sharesVertices() && !(isBound[Query.SOURCE] && isBound[Query.TARGET]);
        otherVertices = IntStream.range(0, query.vertexCount())
                .filter(vertex -> bringsVertex && (query.incident(vertex) & earlier) != 0)
                .toArray();
    }
}
