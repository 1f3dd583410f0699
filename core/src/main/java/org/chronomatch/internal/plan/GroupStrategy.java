package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.pattern.TemporalPattern;

/**
 * Splits {@code HAVING} into a <em>gate</em>, which searches test, and a <em>residual</em>, which is tested on aggregates that are
 * kept up to date. The gate has only thresholds on counts. A group below it has no state at all. With no gate, every group is
 * kept from its first match on.
 */
public final class GroupStrategy {
    /** Stands for the measure of the threshold that any live match reaches. */
    public static final int ANY_MATCH = -1;

    /**
     * One threshold of the gate.
     *
     * @param spokes the edges at a key vertex that each need as many candidates there, where that can be used
     * @param countedVertex the vertex at their other end whose different images it counts, or -1
     */
    public record Gate(int measure, long atLeast, long spokes, int countedVertex) {}

    private final GroupPlan groups;
    private final List<Query> queries;
    private final List<BoundExpressions> expressions;
    private final List<Gate> gate = new ArrayList<>();
    private final List<Term> residual = new ArrayList<>();
    private final int[] keyVertices;
    private final boolean hasOneEdge;
    private final boolean searchable;
    private final boolean looksAhead;
    private final boolean isSequence;
    private final boolean isSeenWhileOpen;
    private boolean monotone = true;

    GroupStrategy(
            GroupPlan groups,
            List<Query> queries,
            List<BoundExpressions> expressions,
            boolean looksAhead,
            TemporalPattern pattern) {
        this.looksAhead = looksAhead;
        this.groups = groups;
        this.queries = queries;
        this.expressions = expressions;
        BoundExpressions first = expressions.get(0);
        keyVertices = first.keys().stream()
                .filter(BoundExpression::isIdentity)
                .mapToInt(key -> key.vertices()[0])
                .toArray();
        hasOneEdge = queries.get(queries.size() - 1).edgeCount() == 1;
        isSequence = pattern.isSequence();
        isSeenWhileOpen = pattern.notes().hasUpdates();
        searchable = !isSequence && (keyVertices.length > 0 || edgeOfValueKey(0) >= 0);
        List<GroupPlan.Conjunct> conjuncts = new ArrayList<>();
        boolean countsOnlyIdentities = true;
        for (GroupPlan.Conjunct conjunct : groups.having()) {
            GroupPlan.Threshold threshold = conjunct.threshold();
            monotone &= threshold != null;
            countsOnlyIdentities &= threshold != null && countsIdentities(threshold.measure());
            if (threshold == null || threshold.atLeast() > (countsIdentities(threshold.measure()) ? 1 : 0)) {
                conjuncts.add(conjunct);
            }
        }
        // To keep one edge in its group costs little. Only the length of a vertex's list tells more cheaply.
        choose(
                conjuncts,
                searchable
                        && (!hasOneEdge
                                || (countsOnlyIdentities && first.valueKeys().isEmpty())));
    }

    private void choose(List<GroupPlan.Conjunct> conjuncts, boolean mayGate) {
        for (GroupPlan.Conjunct conjunct : conjuncts) {
            GroupPlan.Threshold threshold = conjunct.threshold();
            if (mayGate && threshold != null && !isReadFromOneOldEdge(threshold.measure())) {
                gate.add(gateOf(threshold));
            } else {
                residual.add(conjunct.term());
            }
        }
        if (mayGate
                && conjuncts.isEmpty()
                && expressions.get(0).valueKeys().isEmpty()
                && !isReadFromOneOldEdge(ANY_MATCH)) {
            gate.add(new Gate(ANY_MATCH, 1, 0, -1));
        }
    }

    /** Whether a measure counts matches, edges or vertices, of which every match has some. */
    private boolean countsIdentities(int measure) {
        boolean all = true;
        for (BoundExpressions bound : expressions) {
            for (BoundExpression input : bound.measures().get(measure)) {
                all &= input.isIdentity();
            }
        }
        return all;
    }

    /**
     * Whether one edge gives both the keys and all that a count reads, while an arriving edge need not show the keys. Each arrival
     * at a hub would then recount the group of every edge there. Kept in its group, such an edge is looked at just once.
     */
    private boolean isReadFromOneOldEdge(int measure) {
        Query query = queries.get(queries.size() - 1);
        BoundExpressions bound = expressions.get(queries.size() - 1);
        Footprint read = bound.keyFootprint();
        if (measure != ANY_MATCH) {
            List<BoundExpression> inputs = bound.measures().get(measure);
            read = read.plus(
                    inputs.size() == 1 ? inputs.get(0).footprint() : Footprint.ofEdges(query, query.allEdges()));
        }
        boolean inOneEdge = false;
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            inOneEdge |= read.isWithin(Footprint.ofEdges(query, 1L << edge));
        }
        return inOneEdge && !arrivalShowsKeys(queries.size() - 1);
    }

    /** Whether, in a query, each edge that can arrive last gives all the keys by itself. */
    public boolean arrivalShowsKeys(int index) {
        Query query = queries.get(index);
        boolean shows = true;
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            shows &= query.order().later(edge) != 0
                    || expressions.get(index).keyFootprint().isWithin(Footprint.ofEdges(query, 1L << edge));
        }
        return shows;
    }

    /** Whether a search from an arriving edge can keep to one group. A key that is a value only filters what it has found. */
    public boolean arrivalKeepsToGroup() {
        return keyVertices.length > 0 || IntStream.range(0, queries.size()).allMatch(this::arrivalShowsKeys);
    }

    /** The edge of a query that gives some key that is a value, and all keys that are vertices; -1 if there is none. */
    public int edgeOfValueKey(int index) {
        Footprint vertices = keyVertexFootprint(queries.get(index));
        for (BoundExpression key : expressions.get(index).valueKeys()) {
            long edges = key.footprint().edges();
            if (Bits.atMostOne(edges) && vertices.isWithin(key.footprint())) {
                return Bits.first(edges);
            }
        }
        return -1;
    }

    private Gate gateOf(GroupPlan.Threshold threshold) {
        List<BoundExpression> inputs = expressions.get(0).measures().get(threshold.measure());
        BoundExpression input = inputs.size() == 1 && queries.size() == 1 && !looksAhead ? inputs.get(0) : null;
        if (input == null
                || Long.bitCount(input.edges()) + input.vertices().length != 1
                || (input.edges() == 0
                        && input.footprint().isWithin(expressions.get(0).keyFootprint()))) {
            return new Gate(threshold.measure(), threshold.atLeast(), 0, -1);
        }
        Footprint keys = keyVertexFootprint(queries.get(0));
        long atInput = input.edges() != 0 ? input.edges() : queries.get(0).incident(input.vertices()[0]);
        long spokes = (keys.atSource() | keys.atTarget()) & atInput;
        boolean countsVertex = spokes != 0 && input.edges() == 0 && input.isIdentity();
        return new Gate(threshold.measure(), threshold.atLeast(), spokes, countsVertex ? input.vertices()[0] : -1);
    }

    private Footprint keyVertexFootprint(Query query) {
        Footprint all = Footprint.NONE;
        for (int vertex : keyVertices) {
            all = all.plus(Footprint.ofVertex(query, vertex));
        }
        return all;
    }

    /** The edges of a query that a search for some part of its groups can pass over once they are dominated. */
    public long prunableEdges(int index, Footprint sought) {
        Query query = queries.get(index);
        long found = 0;
        // An edge that was dropped has to be found again if its group comes to hold without it.
        for (int edge = 0;
                edge < query.edgeCount()
                        && !looksAhead
                        && !isSequence
                        && (searchable || (monotone && !isSeenWhileOpen));
                edge++) {
            found |= sought.isWithin(Footprint.ofEdges(query, query.upstream(edge))) ? 1L << edge : 0;
        }
        return found;
    }

    /**
     * The measures that are kept up to date.
     *
     * @param shows whether events will show the groups
     * @param followsPeaks whether each rise of their counts has to be seen
     */
    public BitSet keptMeasures(boolean shows, boolean followsPeaks) {
        BitSet kept = groups.measuresIn(residual);
        if (shows && keepsWhatIsShown()) {
            kept.or(groups.measuresIn(groups.returned()));
        }
        if (shows && (keepsWhatIsShown() || followsPeaks)) {
            kept.set(groups.countedMeasure());
        }
        return kept;
    }

    /** Whether the match in a group's event is any of its live ones, and not one of those that have just entered. */
    public boolean showsAnyLiveMatch() {
        return monotone && expressions.get(0).valueKeys().isEmpty() && !keepsWhatIsShown();
    }

    /** The keys that are vertices, in their order. */
    public int[] keyVertices() {
        return keyVertices;
    }

    /** Empty if there is none. */
    public List<Gate> gate() {
        return gate;
    }

    /** Whether a group is open exactly while it has a live match. */
    public boolean opensAtAnyMatch() {
        return residual.isEmpty()
                && gate.stream().allMatch(own -> own.measure() == ANY_MATCH)
                && expressions.get(0).valueKeys().isEmpty();
    }

    public List<Term> residual() {
        return residual;
    }

    /** Whether all of {@code HAVING} is thresholds, so that the live matches alone say whether a group is open. */
    public boolean isMonotone() {
        return monotone;
    }

    /** Whether a search can start from the keys of a group, and need not go through the whole window or a sequence's matches. */
    public boolean isSearchable() {
        return searchable;
    }

    /** Whether it is cheaper to keep what events show of a group than to search for it when the group opens. */
    private boolean keepsWhatIsShown() {
        return gate.isEmpty() && (hasOneEdge || !searchable);
    }
}
