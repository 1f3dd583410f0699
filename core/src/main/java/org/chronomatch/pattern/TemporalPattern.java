package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A connected multigraph with a partial order on its edges, conditions, and a window. Immutable.
 *
 * <p>A match maps the vertices to different data vertices and the edges to different data edges, so that endpoints,
 * directions and conditions agree and the newest edge is less than the window later than the oldest. For example,
 *
 * <pre>{@code
 * TemporalPattern relay = TemporalPattern.builder()
 *         .edge("x", "a", "b")
 *         .edge("y", "b", "c")
 *         .before("x", "y")
 *         .within(10)
 *         .build();
 * }</pre>
 *
 * matches alice &rarr; bob at 1 with bob &rarr; carol at 10. It does not match bob &rarr; carol at 1 (not later) or at
 * 11 (a whole window later), nor bob &rarr; alice (a and c must differ).
 */
public final class TemporalPattern {
    static final int MAX_EDGES = 64;

    private final String name;
    private final List<String> vertices;
    private final List<PatternEdge> edges;
    private final List<Expression> conditions;
    private final @Nullable Span window;
    private final @Nullable Grouping grouping;
    private final List<Absence> absences;
    private final List<EdgeDeclaration> declarations;
    private final Map<String, Expression> returned;
    private final boolean sharesVertices;
    private final boolean isSequence;
    private final List<Subquery> subqueries;
    private final ZoneId zone;
    private final Notes notes;

    private TemporalPattern(Builder builder) {
        name = builder.name;
        vertices = List.copyOf(builder.vertices);
        edges = List.copyOf(builder.edges);
        conditions = List.copyOf(builder.conditions);
        window = builder.window;
        grouping = builder.grouping;
        absences = List.copyOf(builder.absences);
        declarations = List.copyOf(builder.declarations);
        returned = Collections.unmodifiableMap(new LinkedHashMap<>(builder.returned));
        sharesVertices = builder.sharesVertices;
        isSequence = builder.isSequence;
        zone = builder.zone;
        notes = builder.notes;
        Set<Subquery> found = new LinkedHashSet<>();
        for (Expression expression : expressions()) {
            addSubqueries(expression, found);
        }
        for (Absence absence : absences) {
            absence.conditions().forEach(condition -> addSubqueries(condition, found));
        }
        subqueries = List.copyOf(found);
    }

    private static void addSubqueries(Expression expression, Set<Subquery> found) {
        if (expression.value() instanceof Subquery subquery && found.add(subquery)) {
            subquery.conditions().forEach(condition -> addSubqueries(condition, found));
            subquery.aggregate().ifPresent(aggregate -> addSubqueries(aggregate, found));
        }
        for (Expression operand : expression.operands()) {
            addSubqueries(operand, found);
        }
    }

    /** Starts an empty pattern. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts a pattern from this one. */
    public Builder toBuilder() {
        Builder builder = new Builder().name(name);
        builder.vertices.addAll(vertices);
        builder.edges.addAll(edges);
        builder.conditions.addAll(conditions);
        builder.window = window;
        builder.grouping = grouping;
        builder.absences.addAll(absences);
        builder.declarations.addAll(declarations);
        builder.returned.putAll(returned);
        builder.sharesVertices = sharesVertices;
        builder.isSequence = isSequence;
        builder.zone = zone;
        builder.notes = notes;
        return builder;
    }

    /** This pattern with every edge fitting data edges of either direction. */
    public TemporalPattern undirected() {
        Builder builder = toBuilder();
        builder.edges.replaceAll(PatternEdge::undirected);
        builder.conditions.replaceAll(Expression::undirected);
        builder.absences.replaceAll(absence -> Absence.of(absence.pattern().undirected()));
        builder.returned.replaceAll((name, value) -> value.undirected());
        builder.grouping = grouping == null ? null : grouping.undirected();
        return builder.build();
    }

    /** The name that events carry. */
    public String name() {
        return name;
    }

    /** The names of the vertices, in order of first mention. */
    public List<String> vertices() {
        return vertices;
    }

    /** The edges and paths. */
    public List<PatternEdge> edges() {
        return edges;
    }

    /** What must hold, the order and the labels included. None of them is an {@code AND}. */
    public List<Expression> conditions() {
        return conditions;
    }

    /** The window. A pattern that {@linkplain #lacksWindow lacks} one can be explained, but not run. */
    public Optional<Span> window() {
        return Optional.ofNullable(window);
    }

    /** Its own window, if it has one, and those of its inner patterns. */
    public List<Span> windows() {
        List<Span> all = new ArrayList<>(window().stream().toList());
        innerPatterns().forEach(inner -> inner.window().ifPresent(all::add));
        return all;
    }

    /**
     * Whether it needs a window and has none. A pattern of one edge needs none, unless it has groups or an inner pattern that has none of
     * its own. Its matches then never expire.
     */
    public boolean lacksWindow() {
        return window == null
                && (edges.size() > 1
                        || edges.get(0).maxHops() > 1
                        || grouping != null
                        || innerPatterns().stream()
                                .anyMatch(inner -> inner.window().isEmpty()));
    }

    /** How matches are gathered into groups, if they are. */
    public Optional<Grouping> grouping() {
        return Optional.ofNullable(grouping);
    }

    /** The inner patterns of {@code NOT EXISTS}. */
    public List<Absence> absences() {
        return absences;
    }

    /** The different subqueries in its expressions, those within other subqueries included. */
    public List<Subquery> subqueries() {
        return subqueries;
    }

    /** The patterns of its absences, and then its subqueries. */
    public List<Subquery> innerPatterns() {
        List<Subquery> all = new ArrayList<>();
        for (Absence absence : absences) {
            all.add(absence.pattern());
        }
        all.addAll(subqueries);
        return all;
    }

    /** Its conditions, keys, {@code HAVING} and returned values. */
    public List<Expression> expressions() {
        List<Expression> all = new ArrayList<>(conditions);
        if (grouping != null) {
            all.addAll(grouping.keys());
            all.add(grouping.condition());
        }
        all.addAll(returned.values());
        return all;
    }

    /** How its edges are drawn from records; none if it takes the edges as they come. */
    public List<EdgeDeclaration> declarations() {
        return declarations;
    }

    /** What {@code RETURN} gives, by name and in its order. */
    public Map<String, Expression> returned() {
        return returned;
    }

    /** Whether several vertices may stand for one data vertex. */
    public boolean sharesVertices() {
        return sharesVertices;
    }

    /** Whether each edge takes the next data edge that fits, and not any. */
    public boolean isSequence() {
        return isSequence;
    }

    /** The zone of {@code hour}, {@code date} and the like. */
    public ZoneId zone() {
        return zone;
    }

    /** Its description, severity, tags and quiet period. */
    public Notes notes() {
        return notes;
    }

    @Override
    public String toString() {
        return ExpressionText.of(this);
    }

    /** Gathers the parts of a pattern. Vertices and edges share one space of names. */
    public static final class Builder {
        private String name = "pattern";
        private final Set<String> vertices = new LinkedHashSet<>();
        private final List<PatternEdge> edges = new ArrayList<>();
        private final List<Expression> conditions = new ArrayList<>();
        private @Nullable Span window;
        private @Nullable Grouping grouping;
        private Notes notes = Notes.NONE;
        private final List<Absence> absences = new ArrayList<>();
        private final List<EdgeDeclaration> declarations = new ArrayList<>();
        private final Map<String, Expression> returned = new LinkedHashMap<>();
        private boolean sharesVertices;
        private boolean isSequence;
        private ZoneId zone = ZoneOffset.UTC;

        private Builder() {}

        /** Names the pattern. */
        public Builder name(String name) {
            this.name = requireNonNull(name);
            return this;
        }

        /** Declares a vertex, which fixes its place in results. An edge declares its own ends too. */
        public Builder vertex(String name) {
            vertices.add(requireNonNull(name));
            return this;
        }

        /** Adds a directed edge. */
        public Builder edge(String name, String source, String target) {
            return edge(PatternEdge.of(name, source, target));
        }

        /** Adds an edge or a path. */
        public Builder edge(PatternEdge edge) {
            edges.add(edge);
            return vertex(edge.source()).vertex(edge.target());
        }

        /** Requires a label of a vertex or an edge. */
        public Builder label(String element, String label) {
            return where(Expression.hasLabel(element, label));
        }

        /** Requires one edge to be earlier than another. The order is closed transitively. */
        public Builder before(String earlier, String later) {
            return where(Expression.before(earlier, later));
        }

        /** Adds a condition. One on a path holds for every hop; one on a vertex, for every edge that touches it. */
        public Builder where(Expression condition) {
            conditions.addAll(condition.conjuncts());
            return this;
        }

        /** Sets the window, in the stream's own unit. */
        public Builder within(long units) {
            return within(Span.of(units));
        }

        /** Sets the window. */
        public Builder within(Span window) {
            this.window = window.asWindow();
            return this;
        }

        /** {@code NOT EXISTS}: rules out the matches to which an inner pattern can be added. */
        public Builder without(Absence absence) {
            absences.add(requireNonNull(absence));
            return this;
        }

        /** {@code EDGE}: draws edges from each record. A pattern with declarations sees no other edges. */
        public Builder declare(EdgeDeclaration declaration) {
            declarations.add(requireNonNull(declaration));
            return this;
        }

        /** {@code RETURN value AS name}: adds to the values of each occurrence. */
        public Builder returning(String name, Expression value) {
            if (returned.putIfAbsent(requireNonNull(name), requireNonNull(value)) != null) {
                throw new PatternException("RETURN has two values named '" + name + "'; name one anew with AS");
            }
            return this;
        }

        /** {@code MATCH DIFFERENT EDGES}: whether several vertices may stand for one data vertex. By default they may not. */
        public Builder sharesVertices(boolean sharesVertices) {
            this.sharesVertices = sharesVertices;
            return this;
        }

        /**
         * {@code MATCH SEQUENCE}: whether the edges are steps, in the order in which they were added. From each data edge that fits the
         * first step, each later step then takes the first later edge that fits it. Of the matches that one edge completes, only the one
         * that began last is kept. Absences and conditions with subqueries are tested on that one.
         */
        public Builder sequence(boolean isSequence) {
            this.isSequence = isSequence;
            return this;
        }

        /** The zone in which {@code hour}, {@code date} and the like read a time. By default, UTC. */
        public Builder zone(ZoneId zone) {
            this.zone = requireNonNull(zone);
            return this;
        }

        /** Sets what it says about itself and its alerts. */
        public Builder notes(Notes notes) {
            this.notes = requireNonNull(notes);
            return this;
        }

        /** Reports groups of matches in place of single ones. */
        public Builder groupBy(Grouping grouping) {
            this.grouping = requireNonNull(grouping);
            return this;
        }

        /**
         * Checks the pattern and returns it.
         *
         * @throws PatternException if it is empty, too large or in pieces, names something that it lacks, or has a
         *     cycle in its order
         */
        public TemporalPattern build() {
            TemporalPattern pattern = new TemporalPattern(this);
            new PatternChecker(pattern).check();
            return pattern;
        }
    }
}
