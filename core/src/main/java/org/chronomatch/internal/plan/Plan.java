package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Gap;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.TimeFrame;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.jspecify.annotations.Nullable;

/** A pattern made ready for one stream. */
public final class Plan {
    /** What assumes that no two vertices of a match are one. */
    private static final Set<Optimization> FOR_DIFFERENT_VERTICES =
            EnumSet.of(Optimization.CANDIDATE_SPACE, Optimization.LATE_CHOICE);
    /** What never looks at a whole match. */
    private static final Set<Optimization> WITHOUT_ABSENCES =
            EnumSet.of(Optimization.LATE_CHOICE, Optimization.COUNT_WITHOUT_LISTING);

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
    private final List<BoundExpressions> expressions = new ArrayList<>();
    private final List<Symmetry> symmetries = new ArrayList<>();

    private final @Nullable GroupStrategy groupStrategy;

    private final SemiJoins semiJoins;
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
        checkOrderOfTimes(pattern, scale);
        addQueries();
        groupStrategy = groups == null ? null : new GroupStrategy(groups, queries, expressions, looksAhead);
        for (Query query : queries) {
            indexes.addFor(query, query.allEdges(), keyVertices());
            symmetries.add(symmetryOf(query));
        }
        semiJoins = new SemiJoins(queries, antiJoins);
    }

    /** Comparisons of times order edges too, so they can close a cycle. */
    public static void checkOrderOfTimes(TemporalPattern pattern, TimeScale scale) {
        Set<String> edges = new HashSet<>();
        pattern.edges().forEach(edge -> edges.add(edge.name()));
        TemporalPattern.Builder ordered = pattern.toBuilder();
        orderIn(pattern.conditions(), edges, scale).forEach(ordered::where);
        for (Absence absence : pattern.absences()) {
            Set<String> withInner = new HashSet<>(edges);
            absence.edges().forEach(edge -> withInner.add(edge.name()));
            ordered.without(absence.where(Expression.allOf(orderIn(absence.conditions(), withInner, scale))));
        }
        ordered.build();
    }

    private static List<Expression> orderIn(List<Expression> conditions, Set<String> edges, TimeScale scale) {
        List<Expression> order = new ArrayList<>();
        for (Expression condition : conditions) {
            for (Gap gap : Gap.statedIn(condition, edges, scale)) {
                if (gap.atLeast().signum() > 0) {
                    order.add(Expression.before(gap.from(), gap.to()));
                }
            }
        }
        return order;
    }

    private void addQueries() {
        int room = Long.SIZE;
        for (Absence absence : pattern.absences()) {
            room = Math.min(room, Long.SIZE - PathLengths.reserved(absence.edges()));
        }
        for (int[] lengths : PathLengths.of(pattern.edges(), room)) {
            QueryBuilder builder = new QueryBuilder(this, lengths);
            Query query = builder.build();
            queries.add(query);
            maxEdges = Math.max(maxEdges, query.edgeCount());
            if (groups == null && pattern.grouping().isPresent()) {
                groups = new GroupPlan(pattern, builder.graph());
            }
            expressions.add(new BoundExpressions(pattern, groups, query, builder.graph(), columns));
            antiJoins.add(extend(query, lengths));
        }
    }

    private List<AntiJoinPlan> extend(Query query, int[] lengths) {
        List<AntiJoinPlan> all = new ArrayList<>();
        for (Absence absence : pattern.absences()) {
            List<int[]> choices = PathLengths.of(absence.edges(), Long.SIZE - query.edgeCount());
            PathLengths.check(queries.size() * choices.size());
            for (int[] innerLengths : choices) {
                AntiJoinPlan antiJoin = new QueryBuilder(this, lengths).extend(query, absence, innerLengths);
                all.add(antiJoin);
                indexes.addFor(antiJoin.query(), antiJoin.innerEdges());
                maxEdges = Math.max(maxEdges, antiJoin.query().edgeCount());
                looksAhead |= !antiJoin.looksBack();
            }
        }
        return all;
    }

    private Symmetry symmetryOf(Query query) {
        if (!unique) {
            return Symmetry.NONE;
        }
        return pattern.sharesVertices()
                        || !pattern.absences().isEmpty()
                        || !expressions.get(0).valueKeys().isEmpty()
                ? Symmetry.UNKNOWN
                : Symmetry.of(query, queries, roles, keyVertices());
    }

    /** Some settings, without the optimizations that would be wrong for this pattern. */
    public Tuning fit(Tuning tuning, boolean seeksEvidence) {
        Set<Optimization> optimizations = EnumSet.noneOf(Optimization.class);
        optimizations.addAll(tuning.optimizations());
        optimizations.removeAll(pattern.sharesVertices() ? FOR_DIFFERENT_VERTICES : Set.of());
        optimizations.removeAll(pattern.absences().isEmpty() ? Set.of() : WITHOUT_ABSENCES);
        boolean searches = seeksEvidence
                || maxEdges > 1
                || unique
                || (groupStrategy != null && !groupStrategy.gate().isEmpty());
        boolean alwaysFilters =
                tuning.uses(Optimization.CANDIDATE_SPACE) && !tuning.uses(Optimization.FILTER_ON_DEMAND);
        if (searches || alwaysFilters) {
            optimizations.remove(Optimization.LONE_EDGES);
        }
        // An index by the values of keys takes each edge in as it arrives.
        boolean indexesKeys = groups != null
                && (keyVertices().length == 0 || !expressions.get(0).valueKeys().isEmpty());
        if (alwaysFilters || indexesKeys || !semiJoins.pairsSomeKind()) {
            optimizations.remove(Optimization.DORMANT_EDGES);
        }
        // Threads only search, and a lone edge is a match, or goes into its group, with no search.
        boolean hasGate = groupStrategy != null && !groupStrategy.gate().isEmpty();
        return tuning.with(optimizations, maxEdges == 1 && !hasGate ? 1 : tuning.threads());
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

    public SemiJoins semiJoins() {
        return semiJoins;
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

    public BoundExpressions expressions(int query) {
        return expressions.get(query);
    }

    /** The keys of {@code GROUP BY} that are vertices. */
    public int[] keyVertices() {
        return groupStrategy == null ? new int[0] : groupStrategy.keyVertices();
    }

    /** Only for a grouped pattern. */
    public GroupPlan groups() {
        return requireNonNull(groups);
    }

    /** Only for a grouped pattern. */
    public GroupStrategy groupStrategy() {
        return requireNonNull(groupStrategy);
    }

    /** Whether a match has to wait a window, to see that something does not come. */
    public boolean looksAhead() {
        return looksAhead;
    }

    /** For how many windows an edge can matter to a match: while it is live, and then to the absences of later ones. */
    public int windowsOfReach() {
        return pattern.absences().isEmpty() ? 1 : looksAhead ? 3 : 2;
    }

    /** For how many windows an edge can matter to later events. Whether a group is open may go back to its last entry. */
    public int windowsOfHistory() {
        return windowsOfReach() + (groupStrategy == null || groupStrategy.isMonotone() ? 0 : 1);
    }

    /** The most edges of any query or anti-join. */
    public int maxEdges() {
        return maxEdges;
    }

    /** The terms that are worked out after the arrival of the edges that they read, in one query itself. */
    public List<Term> termsInSearch(int query) {
        List<Term> terms = new ArrayList<>(queries.get(query).terms());
        terms.addAll(expressions.get(query).tested());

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
