package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.condition.Term;
import org.jspecify.annotations.Nullable;

/**
 * A way to find the candidates of a query edge by the value in one of its columns, once some other edges are mapped. It
 * finds all that can match and perhaps a few more, so the conditions are still tested on each.
 */
public final class AccessPath {
    /** Stands in {@link #index} for the side of an edge that has no end bound. */
    public static final int ANYWHERE = 2;

    public static final int NO_INDEX = -1;

    /** What is known of the value. */
    public enum Kind {
        EQUALITY,
        BAND,
        /** It differs from another. That finds nothing, but a count can subtract the edges that have the other. */
        EXCLUSION
    }

    /**
     * What some mapped edges say of the value that is sought. In a band that is {@code sign * value >= constant + (the sum of
     * each partner's value times its factor)}. Else there is one partner, with which the value is compared.
     *
     * @param divisor the value or a partner, if this holds only where that is not negative
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared or copied
    public record Join(
            List<ColumnRef> partners,
            double[] factors,
            int sign,
            double constant,
            @Nullable ColumnRef divisor) {
        static Join equalTo(ColumnRef partner) {
            return new Join(List.of(partner), new double[] {1}, 0, 0, null);
        }

        /** The edges of its partners. */
        public long edges() {
            long edges = 0;
            for (int i = 0; i < partners.size(); i++) {
                edges |= 1L << partners.get(i).slot();
            }
            return edges;
        }
    }

    private final int column;
    private final Kind kind;
    private final List<Join> joins = new ArrayList<>();
    private final int[] indexes = {NO_INDEX, NO_INDEX, NO_INDEX};
    private final Set<Term> decided = Collections.newSetFromMap(new IdentityHashMap<>());
    private long partners;
    private boolean decidesAll;

    AccessPath(int column, Kind kind) {
        this.column = column;
        this.kind = kind;
    }

    void add(Join join) {
        joins.add(join);
        partners |= join.edges();
    }

    /** Notes a condition that says no more than the joins do. */
    void decide(Term condition) {
        decided.add(condition);
    }

    /** Takes all the conditions on its edge. */
    void complete(List<Query.Condition> conditions) {
        decidesAll = true;
        for (Query.Condition condition : conditions) {
            decidesAll &= decided.contains(condition.term());
        }
    }

    /** Whether the joins say all that conditions ask of its edge, where values are plain numbers. */
    public boolean decidesAll() {
        return decidesAll;
    }

    void setIndex(int side, int index) {
        indexes[side] = index;
    }

    public int column() {
        return column;
    }

    public Kind kind() {
        return kind;
    }

    /** Whether its index is in the order of numbers. */
    public boolean isOrdered() {
        return kind == Kind.BAND;
    }

    /** Whether it bounds the value on one side only, and so may give most of a list. */
    public boolean isOpenOnOneSide() {
        boolean oneSign = isOrdered();
        for (Join join : joins) {
            oneSign &= join.sign() == joins.get(0).sign();
        }
        return oneSign;
    }

    /** The partners whose value its own has to equal. In a band, those are the ones that bound it from both sides. */
    List<ColumnRef> equalPartners() {
        List<ColumnRef> equal = new ArrayList<>();
        for (Join join : joins) {
            ColumnRef partner =
                    join.partners().isEmpty() ? null : join.partners().get(0);
            if (partner != null && (kind == Kind.EQUALITY || (isBoundedBy(partner, 1) && isBoundedBy(partner, -1)))) {
                equal.add(partner);
            }
        }
        return equal;
    }

    /** Whether a join says just that the value is at least a partner's, or with a negative sign, at most. */
    private boolean isBoundedBy(ColumnRef partner, int sign) {
        return joins.stream()
                .anyMatch(join -> join.sign() == sign
                        && join.partners().equals(List.of(partner))
                        && join.factors()[0] == sign
                        && join.constant() == 0
                        && join.divisor() == null);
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
