package org.chronomatch.internal.subquery;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.chronomatch.internal.aggregate.CountedInputs;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.count.MatchCounter;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.ScalarSubquery;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.SubquerySearch;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TruthValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Works out any subquery by a search from the match. It counts without listing, and seeks one inner match for each input of an aggregate. */
final class SearchedSubquery extends SearchOperator implements Projection {
    private final SubquerySearch search;
    private final MatchCounter counter = new MatchCounter(workspace);
    private final BigCount total = new BigCount();
    private final BigCount ofBranch = new BigCount();

    /** It has one group, which is emptied after each result. Null unless there is an aggregate of something. */
    private final @Nullable CountedInputs inputs;

    private @Nullable BoundExpression argument;
    private int rows;

    SearchedSubquery(SubquerySearch search, GroupPlan.@Nullable Measure measure) {
        super(search.workspace);
        this.search = search;
        inputs = measure == null || measure.argument() == null
                ? null
                : new CountedInputs(measure, CountedInputs.Rows.REPEATING, window);
        if (inputs != null) {
            inputs.growTo(1);
        }
    }

    @Nullable
    Value result(ScalarSubquery subquery, PartialMatch outer) {
        statistics.add(Statistic.SUBQUERIES_SEARCHED, 1);
        if (subquery.measure() == null) {
            return TruthValue.of(exists(subquery, outer));
        }
        return inputs == null ? count(subquery, outer) : aggregate(subquery, outer, inputs);
    }

    private boolean exists(ScalarSubquery subquery, PartialMatch outer) {
        for (ScalarSubquery.Branch branch : subquery.branches()) {
            if (search.begin(branch.plan(), outer) && search.backtracker.exists()) {
                return true;
            }
        }
        return false;
    }

    private Value count(ScalarSubquery subquery, PartialMatch outer) {
        total.set(0);
        for (ScalarSubquery.Branch branch : subquery.branches()) {
            if (search.begin(branch.plan(), outer)) {
                counter.count(0, ofBranch);
                total.add(ofBranch);
            }
        }
        return total.saturated() < Long.MAX_VALUE
                ? NumberValue.of(total.saturated())
                : NumberValue.of(new BigDecimal(total.toBigInteger()));
    }

    private @Nullable Value aggregate(ScalarSubquery subquery, PartialMatch outer, CountedInputs own) {
        for (ScalarSubquery.Branch branch : subquery.branches()) {
            for (BoundExpression hop : branch.arguments()) {
                argument = hop;
                if (search.begin(branch.plan(), outer)) {
                    search.backtracker.project(Backtracker.Goal.EACH_CHOICE, hop.footprint(), null, this);
                }
            }
        }
        Value result = own.result(0);
        while (rows > 0) {
            own.retract(0, --rows);
        }
        return result;
    }

    @Override
    public int wantedFrom(PartialMatch choice) {
        return requireNonNull(inputs).isNew(0, requireNonNull(argument), choice) ? ANY : NONE;
    }

    @Override
    public boolean visit(PartialMatch found) {
        requireNonNull(inputs).add(0, rows++, requireNonNull(argument), found);
        return true;
    }
}
