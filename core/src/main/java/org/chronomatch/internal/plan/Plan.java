package org.chronomatch.internal.plan;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Gap;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;

/** A pattern made ready for one stream. */
public final class Plan {
    private static final int MAX_QUERIES = 1024;

    private final TemporalPattern pattern;
    private final Ties ties;
    private final long window;
    private final RoleTests roles = new RoleTests();
    private final ColumnSet columns = new ColumnSet();
    private final IndexPlan indexes = new IndexPlan();
    private final List<Query> queries = new ArrayList<>();
    private final List<Symmetry> symmetries = new ArrayList<>();
    private final Map<Expression, Placement> placements = new HashMap<>();
    private final int[] groupVertices;
    private final int distinctVertex;

    /**
     * Plans a pattern. One with no window gets the longest.
     *
     * @param unique whether only one match is wanted for each set of data edges
     */
    public Plan(TemporalPattern pattern, TimeScale scale, Ties ties, boolean unique) {
        this.pattern = pattern;
        this.ties = ties;
        BigInteger longest = BigInteger.valueOf(Long.MAX_VALUE);
        window = pattern.window().isEmpty()
                ? Long.MAX_VALUE
                : pattern.window().get().toTicks(scale).min(longest).longValueExact();
        checkOrderOfTimes(scale);
        for (int[] hops : lengthsOfPaths()) {
            queries.add(new QueryBuilder(pattern, scale, ties, window, columns).build(hops, roles, placements));
        }
        Grouping grouping = pattern.grouping().orElse(null);
        groupVertices = new int[grouping == null ? 0 : grouping.vertices().size()];
        for (int i = 0; grouping != null && i < groupVertices.length; i++) {
            groupVertices[i] = pattern.vertices().indexOf(grouping.vertices().get(i));
        }
        distinctVertex = grouping == null
                ? -1
                : pattern.vertices().indexOf(grouping.distinctVertex().orElse(""));
        for (Query query : queries) {
            indexes.addFor(query, groupVertices);
            // Repeats cannot change a count of distinct vertices.
            boolean breakSymmetry = unique && distinctVertex < 0;
            symmetries.add(breakSymmetry ? Symmetry.of(query, queries, roles, groupVertices) : Symmetry.none(query));
        }
    }

    /** Comparisons of times order edges too, so they can close a cycle. */
    private void checkOrderOfTimes(TimeScale scale) {
        Set<String> edges = new HashSet<>();
        for (PatternEdge edge : pattern.edges()) {
            edges.add(edge.name());
        }
        TemporalPattern.Builder ordered = pattern.toBuilder();
        for (Expression condition : pattern.conditions()) {
            for (Gap gap : Gap.in(condition, edges, scale)) {
                if (gap.atLeast().signum() > 0) {
                    ordered.before(gap.from(), gap.to());
                }
            }
        }
        ordered.build();
    }

    private List<int[]> lengthsOfPaths() {
        List<int[]> choices = List.of(new int[0]);
        for (PatternEdge edge : pattern.edges()) {
            List<int[]> longer = new ArrayList<>();
            for (int[] choice : choices) {
                for (int hops = edge.minHops(); hops <= edge.maxHops(); hops++) {
                    int[] extended = Arrays.copyOf(choice, choice.length + 1);
                    extended[choice.length] = hops;
                    longer.add(extended);
                }
            }
            if (longer.size() > MAX_QUERIES) {
                throw new PatternException("the lengths of the paths combine in more ways than the limit of "
                        + MAX_QUERIES + "; narrow their bounds");
            }
            choices = longer;
        }
        return choices;
    }

    public TemporalPattern pattern() {
        return pattern;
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

    /** One for each combination of path lengths. */
    public List<Query> queries() {
        return queries;
    }

    public Symmetry symmetry(int query) {
        return symmetries.get(query);
    }

    /** The vertices after GROUP BY; none if matches are reported singly. */
    public int[] groupVertices() {
        return groupVertices;
    }

    /** The vertex whose values a group counts, or -1 if it counts matches. */
    public int distinctVertex() {
        return distinctVertex;
    }

    /** The most edges of any query. The last has every path at its longest. */
    public int maxEdges() {
        return queries.get(queries.size() - 1).edgeCount();
    }

    /** The conditions that are tested at one place, in the longest query. */
    public List<Expression> conditions(Placement placement) {
        List<Expression> placed = new ArrayList<>();
        for (Expression condition : pattern.conditions()) {
            if (placements.get(condition) == placement) {
                placed.add(condition);
            }
        }
        return placed;
    }

    /** Whether some condition needs an edge itself after its arrival. */
    public boolean readsEdgesInSearch() {
        for (Query query : queries) {
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                for (Query.Condition condition : query.conditions(edge)) {
                    if (condition.term().readsEdges()) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
