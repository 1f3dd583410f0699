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
        zone = builder.zone;
        notes = builder.notes;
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
        builder.zone = zone;
        builder.notes = notes;
        return builder;
    }

    /** This pattern with every edge fitting data edges of either direction. */
    public TemporalPattern undirected() {
        Builder builder = toBuilder();
        builder.edges.replaceAll(PatternEdge::undirected);
        builder.absences.replaceAll(Absence::undirected);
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

    /** The window. A pattern without one can be explained, but not run. */
    public Optional<Span> window() {
        return Optional.ofNullable(window);
    }

    /** How matches are gathered into groups, if they are. */
    public Optional<Grouping> grouping() {
        return Optional.ofNullable(grouping);
    }

    /** The inner patterns of {@code NOT EXISTS}. */
    public List<Absence> absences() {
        return absences;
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
            if (condition.operator() == Expression.Operator.AND) {
                for (Expression operand : condition.operands()) {
                    where(operand);
                }
            } else {
                conditions.add(condition);
            }
            return this;
        }

        /** Sets the window, in the stream's own unit. */
        public Builder within(long units) {
            return within(Span.of(units));
        }

        /** Sets the window. */
        public Builder within(Span window) {
            if (window.signum() <= 0) {
                throw new PatternException(
                        "a window of " + window + " can hold no edge; give one above 0, such as 100 or 10m");
            }
            this.window = window;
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
