package org.chronomatch.internal.search;

import java.util.List;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.window.ValueColumn;
import org.chronomatch.internal.window.WindowValues;

/**
 * The values that the mapped edges leave to an edge on an ordered access path, as keys. The bounds are doubles, so there are
 * two pairs: no value outside the outer pair passes the joins, and every value inside the inner pair does.
 */
final class Band {
    /** Far more than the error of a few operations on doubles, and far less than any band that a rule would ask for. */
    private static final double SLACK = 1e-12;

    private final PartialMatch match;
    private final WindowValues values;
    private double least;
    private double most;
    private double surelyFrom;
    private double surelyTo;

    Band(PartialMatch match, WindowValues values) {
        this.match = match;
        this.values = values;
    }

    /** Works out the bounds; false if there are none. */
    boolean solve(AccessPath path) {
        least = Double.NEGATIVE_INFINITY;
        most = Double.POSITIVE_INFINITY;
        surelyFrom = least;
        surelyTo = most;
        List<AccessPath.Join> joins = path.joins();
        for (int i = 0; i < joins.size(); i++) {
            apply(joins.get(i), values.column(path.column()));
        }
        return values.column(path.column()).isNumeric() && !(Double.isInfinite(least) && Double.isInfinite(most));
    }

    /** Narrows the bounds, if all the partners of a join are mapped and hold numbers. */
    private void apply(AccessPath.Join join, ValueColumn sought) {
        double bound = join.constant();
        double magnitude = Math.abs(bound);
        ColumnRef divisor = join.divisor();
        boolean dividesBySought = divisor != null;
        boolean mayTurnRound = false;
        for (int i = 0; i < join.factors().length; i++) {
            ColumnRef partner = join.partners().get(i);
            ValueColumn column = values.column(partner.column());
            if (!Bits.has(match.mapped(), partner.slot()) || !column.isNumeric()) {
                return;
            }
            double value = column.approximation(match.slotInWindow(partner.slot()));
            bound += join.factors()[i] * value;
            magnitude += Math.abs(join.factors()[i] * value);
            if (partner.equals(divisor)) {
                dividesBySought = false;
                mayTurnRound = value <= 0;
            }
        }
        // With a divisor of zero there is no ratio, and with a negative one the comparison turns round.
        if (mayTurnRound || (dividesBySought && sought.hasNegatives())) {
            surelyFrom = Double.POSITIVE_INFINITY;
            surelyTo = Double.NEGATIVE_INFINITY;
            return;
        }
        surelyFrom = dividesBySought ? Math.max(surelyFrom, Double.MIN_NORMAL) : surelyFrom;
        double slack = SLACK * magnitude + Double.MIN_NORMAL;
        if (join.sign() > 0) {
            least = Math.max(least, bound - slack);
            surelyFrom = Math.max(surelyFrom, bound + slack);
        } else {
            most = Math.min(most, slack - bound);
            surelyTo = Math.min(surelyTo, -slack - bound);
        }
    }

    /** A partner with no number makes a bound NaN, and then too nothing is in the band. */
    boolean isEmpty() {
        return !(least <= most);
    }

    long leastKey() {
        return ValueColumn.orderKey(least);
    }

    long mostKey() {
        return ValueColumn.orderKey(most);
    }

    /** Whether there is anything between the inner bounds. */
    boolean hasCore() {
        return surelyFrom <= surelyTo;
    }

    long leastKeyOfCore() {
        return ValueColumn.orderKey(surelyFrom);
    }

    long mostKeyOfCore() {
        return ValueColumn.orderKey(surelyTo);
    }
}
