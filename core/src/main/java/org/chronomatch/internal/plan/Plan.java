package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Gap;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.TimeFrame;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.jspecify.annotations.Nullable;

/** A pattern made ready for one stream. */
public final class Plan {
    /** What assumes that no two vertices of a match are one. */
    private static final Set<Optimization> FOR_DIFFERENT_VERTICES = EnumSet.of(
            Optimization.CANDIDATE_SPACE,
            Optimization.LATE_CHOICE,
            Optimization.COUNT_WITHOUT_LISTING,
            Optimization.FORERUNNERS,
            Optimization.GROUPS_FROM_OTHER_SIDE);
    /** What never looks at a whole match, or takes one match for another. */
    private static final Set<Optimization> WITHOUT_ABSENCES = EnumSet.of(
            Optimization.LATE_CHOICE, Optimization.COUNT_WITHOUT_LISTING, Optimization.AGGREGATE_FORERUNNERS);

    private final TemporalPattern pattern;
    private final Ties ties;
    private final boolean unique;
    private final long window;
    private final TimeFrame frame;
    private final RoleTests roles = new RoleTests();
    private final ColumnSet columns = new ColumnSet();
    private final IndexPlan indexes = new IndexPlan();
    private final List<Query> queries = new ArrayList<>();
    private final List<List<AntiJoinPlan>> antiJoins = new ArrayList<>();
    private final List<BoundExpressions> readings = new ArrayList<>();
    private final List<Symmetry> symmetries = new ArrayList<>();
    private final Map<Expression, Placement> placements = new HashMap<>();
    private final int[] groupVertices;
    private final int distinctVertex;
    private final boolean aggregates;

    private @Nullable GroupPlan groups;
    private int maxEdges;
    private boolean looksAhead;

    /**
     * Plans a pattern. One with no window gets the longest.
     *
     * @param unique whether only one match is wanted for each set of data edges
     */
    public Plan(TemporalPattern pattern, TimeScale scale, Ties ties, boolean unique) {
        this.pattern = pattern;
        this.ties = ties;
        this.unique = unique;
        frame = new TimeFrame(scale, pattern.zone());
        BigInteger longest = BigInteger.valueOf(Long.MAX_VALUE);
        window = pattern.window().isEmpty()
                ? Long.MAX_VALUE
                : pattern.window().get().toTicks(scale).min(longest).longValueExact();
        Grouping grouping = pattern.grouping().orElse(null);
        List<String> keys = grouping == null ? List.of() : grouping.vertices();
        groupVertices = new int[keys.size()];
        for (int i = 0; i < groupVertices.length; i++) {
            groupVertices[i] = pattern.vertices().indexOf(keys.get(i));
        }
        distinctVertex = grouping == null
                ? -1
                : pattern.vertices().indexOf(grouping.distinctVertex().orElse(""));
        aggregates = grouping != null
                && !(grouping.isThreshold()
                        && keys.size() == grouping.keys().size()
                        && pattern.absences().isEmpty());
        checkOrderOfTimes();
        addQueries();
        for (Query query : queries) {
            indexes.addFor(query, aggregates ? new int[0] : groupVertices);
            symmetries.add(symmetryOf(query));
        }
    }

    /** Comparisons of times order edges too, so they can close a cycle. */
    private void checkOrderOfTimes() {
        Set<String> edges = new HashSet<>();
        pattern.edges().forEach(edge -> edges.add(edge.name()));
        TemporalPattern.Builder ordered = pattern.toBuilder();
        orderIn(pattern.conditions(), edges).forEach(ordered::where);
        for (Absence absence : pattern.absences()) {
            Set<String> withInner = new HashSet<>(edges);
            absence.edges().forEach(edge -> withInner.add(edge.name()));
            ordered.without(absence.where(Expression.allOf(orderIn(absence.conditions(), withInner))));
        }
        ordered.build();
    }

    private List<Expression> orderIn(List<Expression> conditions, Set<String> edges) {
        List<Expression> order = new ArrayList<>();
        for (Expression condition : conditions) {
            for (Gap gap : Gap.in(condition, edges, frame.scale())) {
                if (gap.atLeast().signum() > 0) {
                    order.add(Expression.before(gap.from(), gap.to()));
                }
            }
        }
        return order;
    }

    private void addQueries() {
        QueryBuilder.Context context =
                new QueryBuilder.Context(pattern, frame, ties, window, columns, roles, placements);
        int room = Long.SIZE;
        for (Absence absence : pattern.absences()) {
            room = Math.min(room, Long.SIZE - PathLengths.reserved(absence.edges()));
        }
        for (int[] lengths : PathLengths.of(pattern.edges(), room)) {
            QueryBuilder builder = new QueryBuilder(context, lengths);
            Query query = builder.build();
            queries.add(query);
            maxEdges = Math.max(maxEdges, query.edgeCount());
            // A bare threshold is counted by searches, and needs neither keys nor aggregates worked out.
            if (groups == null
                    && pattern.grouping().isPresent()
                    && (aggregates || !pattern.returned().isEmpty())) {
                groups = new GroupPlan(pattern, builder.graph());
            }
            readings.add(new BoundExpressions(pattern, groups, builder.graph(), columns));
            antiJoins.add(extend(query, context, lengths));
        }
    }

    private List<AntiJoinPlan> extend(Query query, QueryBuilder.Context context, int[] lengths) {
        List<AntiJoinPlan> all = new ArrayList<>();
        for (Absence absence : pattern.absences()) {
            List<int[]> choices = PathLengths.of(absence.edges(), Long.SIZE - query.edgeCount());
            PathLengths.check(queries.size() * choices.size());
            for (int[] innerLengths : choices) {
                AntiJoinPlan antiJoin = new QueryBuilder(context, lengths).extend(query, absence, innerLengths);
                all.add(antiJoin);
                indexes.addFor(antiJoin);
                maxEdges = Math.max(maxEdges, antiJoin.query().edgeCount());
                looksAhead |= !antiJoin.looksBack();
            }
        }
        return all;
    }

    private Symmetry symmetryOf(Query query) {
        // Repeats cannot change a count of distinct vertices, and an aggregate sees to its own.
        if (!unique || distinctVertex >= 0 || aggregates) {
            return Symmetry.none(query);
        }
        return pattern.sharesVertices() || !pattern.absences().isEmpty()
                ? Symmetry.unknown(query)
                : Symmetry.of(query, queries, roles, groupVertices);
    }

    /** Some settings, without the optimizations that would be wrong for this pattern. */
    public Tuning fit(Tuning tuning, boolean seeksEvidence) {
        Set<Optimization> optimizations = EnumSet.noneOf(Optimization.class);
        optimizations.addAll(tuning.optimizations());
        optimizations.removeAll(pattern.sharesVertices() ? FOR_DIFFERENT_VERTICES : Set.of());
        optimizations.removeAll(pattern.absences().isEmpty() ? Set.of() : WITHOUT_ABSENCES);
        boolean searches =
                seeksEvidence || maxEdges > 1 || unique || (pattern.grouping().isPresent() && !aggregates);
        if (searches || (tuning.uses(Optimization.CANDIDATE_SPACE) && !tuning.uses(Optimization.FILTER_ON_DEMAND))) {
            optimizations.remove(Optimization.LONE_EDGES);
        }
        return tuning.with(optimizations, aggregates ? 1 : tuning.threads());
    }

    public TemporalPattern pattern() {
        return pattern;
    }

    public TimeFrame frame() {
        return frame;
    }

    public Ties ties() {
        return ties;
    }

    public boolean isUnique() {
        return unique;
    }

    /** In ticks. */
    public long window() {
        return window;
    }

    public RoleTests roles() {
        return roles;
    }

    public ColumnSet columns() {
        return columns;
    }

    public IndexPlan indexes() {
        return indexes;
    }

    /** One for each combination of path lengths. */
    public List<Query> queries() {
        return queries;
    }

    /** All that has edges with kinds. */
    public List<Query> queriesAndAntiJoins() {
        List<Query> all = new ArrayList<>(queries);
        antiJoins.forEach(own -> own.forEach(antiJoin -> all.add(antiJoin.query())));
        return all;
    }

    public Symmetry symmetry(int query) {
        return symmetries.get(query);
    }

    /** What would rule out a match of a query. */
    public List<AntiJoinPlan> antiJoins(int query) {
        return antiJoins.get(query);
    }

    public BoundExpressions readings(int query) {
        return readings.get(query);
    }

    /** The vertices after GROUP BY. */
    public int[] groupVertices() {
        return groupVertices;
    }

    /** The vertex whose values a group counts, or -1 if it counts matches. */
    public int distinctVertex() {
        return distinctVertex;
    }

    /** Whether groups have to keep aggregates, because their condition is more than a threshold that a search can count to. */
    public boolean aggregates() {
        return aggregates;
    }

    /** Only for a grouped pattern that {@link #aggregates} or returns something. */
    public GroupPlan groups() {
        return requireNonNull(groups);
    }

    /** Whether a match has to wait a window, to see that something does not come. */
    public boolean looksAhead() {
        return looksAhead;
    }

    /** For how many windows an edge can matter to a match: while it is live, and then to the absences of later ones. */
    public int windowsOfReach() {
        return pattern.absences().isEmpty() ? 1 : looksAhead ? 3 : 2;
    }

    /** The most edges of any query or anti-join. */
    public int maxEdges() {
        return maxEdges;
    }

    /** Those of some conditions that are tested at one place, in the last query. */
    public List<Expression> placed(List<Expression> conditions, Placement placement) {
        return conditions.stream()
                .filter(condition -> placements.get(condition) == placement)
                .toList();
    }

    /** The terms that are worked out after the arrival of the edges that they read, in one query itself. */
    public List<Term> termsInSearch(int query) {
        List<Term> terms = new ArrayList<>(queries.get(query).terms());
        terms.addAll(aggregates ? readings.get(query).tested() : List.of());

        return terms;
    }

    /** Whether a bare count needs an edge itself after its arrival. */
    public boolean readsEdgesInSearch() {
        for (int query = 0; query < queries.size(); query++) {
            List<Term> terms = termsInSearch(query);
            antiJoins.get(query).forEach(antiJoin -> terms.addAll(antiJoin.terms()));
            for (Term term : terms) {
                if (term.readsEdges()) {
                    return true;
                }
            }
        }
        return false;
    }
}
