package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.chronomatch.internal.condition.Cell;

/**
 * A way to find the candidates of a query edge by the value in one of its columns, once some other edges are mapped. It
 * finds all that can match and perhaps a few more, so the conditions are still tested on each.
 */
public final class AccessPath {
    /** Stands in {@link #index} for the side of an edge that has no end bound. */
    public static final int ANYWHERE = 2;

    public static final int NO_INDEX = -1;

    /**
     * What a mapped edge says of the value that is sought. On an ordered path that is
     * {@code sign * value >= factor * (the partner's value) + constant}, and else that the two are equal.
     */
    public record Join(Cell partner, int sign, double factor, double constant) {}

    private final int column;
    private final boolean ordered;
    private final List<Join> joins = new ArrayList<>();
    private final int[] indexes = {NO_INDEX, NO_INDEX, NO_INDEX};
    private long partners;

    AccessPath(int column, boolean ordered) {
        this.column = column;
        this.ordered = ordered;
    }

    void add(Join join) {
        joins.add(join);
        partners |= 1L << join.partner().slot();
    }

    void setIndex(int side, int index) {
        indexes[side] = index;
    }

    public int column() {
        return column;
    }

    /** Whether it is for a band of values, and not for one. */
    public boolean isOrdered() {
        return ordered;
    }

    public List<Join> joins() {
        return joins;
    }

    /** The query edges whose values it can go by. */
    public long partners() {
        return partners;
    }

    /** The number in {@link IndexPlan#indexes} of the index at a side of the edge, or {@link #NO_INDEX}. */
    public int index(int side) {
        return indexes[side];
    }
}
