package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.BoundExpressions;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.table.Tuple;

/** What tells a group apart: the numbers of its data vertices, and its values. */
public final class GroupKey extends Tuple {
    /** An empty key for the groups of a plan. */
    public GroupKey(Plan plan) {
        super(plan.keyVertices().length, plan.expressions(0).valueKeys().size());
    }

    /** Takes the keys of a match that has them all mapped; false if one is missing. */
    public boolean fill(BoundExpressions expressions, PartialMatch match) {
        List<BoundExpression> keys = expressions.keys();
        for (int key = 0, number = 0, value = 0; key < keys.size(); key++) {
            if (keys.get(key).isIdentity()) {
                numbers[number++] = match.image(keys.get(key).vertices()[0]);
            } else if ((values[value++] = keys.get(key).keyIn(match)) == null) {
                return false;
            }
        }
        return true;
    }

    /** The data vertex for one of {@link Plan#keyVertices}. */
    public int vertex(int index) {
        return numbers[index];
    }

    /** The value of one of {@link BoundExpressions#valueKeys}. */
    public Object value(int index) {
        return requireNonNull(values[index]);
    }
}
