package org.chronomatch.analysis;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.condition.Accessors;
import org.chronomatch.internal.condition.Binding.Part;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.internal.function.SingleEdge;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.chronomatch.text.Texts;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Truth;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether an edge has a value that a pattern cannot use, such as the amount "pending". That is so only where the
 * value is all that stands between the edge and a part in the pattern: a rule on wires does not mind the amount of a
 * card payment. The answer depends on nothing but the edge. Safe on any number of threads.
 */
public final class ValueCheck {
    /** A use of a property of an edge or of one of its ends. */
    private record Demand(Part part, String property, Use use) implements Comparable<Demand> {
        private static final Comparator<Demand> ORDER = Comparator.comparing(Demand::part)
                .thenComparing(Demand::property)
                .thenComparing(Demand::use);

        static Demand of(Term.Read read) {
            return new Demand(read.source().part(), read.property().intern(), read.use());
        }

        Vertex end(Edge edge, boolean reversed) {
            return (part == Part.SOURCE) != reversed ? edge.source() : edge.target();
        }

        Attributes propertiesIn(Edge edge, boolean reversed) {
            return part == Part.EDGE ? edge.properties() : end(edge, reversed).properties();
        }

        @Nullable
        Value valueIn(Edge edge, boolean reversed) {
            return Accessors.valueOf(propertiesIn(edge, reversed), property);
        }

        boolean isMet(Edge edge, boolean reversed) {
            boolean plainNumber = propertiesIn(edge, reversed) instanceof TypedProperties typed
                    && Decimals.isPacked(typed.plainNumber(property));
            return plainNumber ? use.acceptsPlainNumbers() : use.accepts(valueIn(edge, reversed));
        }

        @Override
        public int compareTo(Demand other) {
            return ORDER.compare(this, other);
        }
    }

    /**
     * One way to play a pattern edge.
     *
     * @param tests those that are made on arrival
     * @param inSearch what the conditions between edges demand of it
     */
    private record Role(boolean loop, boolean directed, List<Term> tests, Set<Demand> inSearch) {}

    private final List<Role> roles;
    private final Demand[] demands;

    public ValueCheck(TemporalPattern pattern, TimeScale scale) {
        References references = new References(pattern);
        boolean readsValues = !references.edgeProperties().isEmpty()
                || !references.vertexProperties().isEmpty();
        roles = readsValues ? rolesIn(new Plan(pattern, scale, Ties.STRICT, false)) : List.of();
        Set<Demand> all = new TreeSet<>();
        for (Role role : roles) {
            all.addAll(role.inSearch());
            for (Term test : role.tests()) {
                test.reads().forEach(read -> all.add(Demand.of(read)));
            }
        }
        demands = all.toArray(new Demand[0]);
    }

    private static List<Role> rolesIn(Plan plan) {
        Map<Integer, Role> byKind = new TreeMap<>();
        for (Query query : plan.queries()) {
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                int kind = query.kind(edge);
                Role role = new Role(
                        query.isLoop(edge),
                        query.arc(edge).directed(),
                        plan.roles().testsOf(kind),
                        new TreeSet<>());
                byKind.putIfAbsent(kind, role);
                addDemandsInSearch(query, edge, requireNonNull(byKind.get(kind)).inSearch());
            }
        }
        return List.copyOf(byKind.values());
    }

    private static void addDemandsInSearch(Query query, int edge, Set<Demand> demands) {
        for (Query.Condition condition : query.conditions(edge)) {
            for (Term.Read read : condition.term().reads()) {
                if (read.source().slot() == edge) {
                    demands.add(Demand.of(read));
                }
            }
        }
    }

    /** A quick test that every edge passes which has a bad value for any of some checks. What they share, it reads once. */
    public static Predicate<Edge> suspectForAny(List<ValueCheck> checks) {
        Set<Demand> all = new TreeSet<>();
        for (ValueCheck check : checks) {
            all.addAll(List.of(check.demands));
        }
        Demand[] demands = all.toArray(new Demand[0]);
        return edge -> isAnyUnmet(demands, edge);
    }

    private static boolean isAnyUnmet(Demand[] demands, Edge edge) {
        for (Demand demand : demands) {
            if (!demand.isMet(edge, false) || (demand.part() != Part.EDGE && !demand.isMet(edge, true))) {
                return true;
            }
        }
        return false;
    }

    /** The first value of the edge that the pattern needs and cannot use; null if there is none. */
    public @Nullable BadValue check(Edge edge) {
        return isAnyUnmet(demands, edge) ? checkEachRole(edge) : null;
    }

    private @Nullable BadValue checkEachRole(Edge edge) {
        boolean loop = edge.source().equals(edge.target());
        for (Role role : roles) {
            for (boolean reversed : role.directed() || loop ? List.of(false) : List.of(false, true)) {
                Demand unmet = role.loop() == loop ? onlyObstacle(role, edge, reversed) : null;
                if (unmet != null) {
                    return describe(unmet, edge, reversed);
                }
            }
        }
        return null;
    }

    /** An unmet demand, unless the edge fails the role for another reason anyway. */
    private static @Nullable Demand onlyObstacle(Role role, Edge edge, boolean reversed) {
        Scope scope = new SingleEdge().set(edge, reversed);
        Demand obstacle = firstUnmet(role.inSearch(), edge, reversed);
        for (Term test : role.tests()) {
            Truth outcome = test.code().test(scope);
            Demand unmet = firstUnmet(test.reads().stream().map(Demand::of).toList(), edge, reversed);
            // What is no number makes its own comparison unknown, so a test that is decided was decided without it.
            // Other uses fall back on the text, and their answer is not to be trusted.
            boolean trusted =
                    unmet == null || (outcome != Truth.UNKNOWN && unmet.use().isNumeric());
            if (!trusted) {
                obstacle = unmet;
            } else if (outcome != Truth.TRUE) {
                return null;
            }
        }
        return obstacle;
    }

    private static @Nullable Demand firstUnmet(Collection<Demand> demands, Edge edge, boolean reversed) {
        return demands.stream()
                .filter(demand -> !demand.isMet(edge, reversed))
                .findFirst()
                .orElse(null);
    }

    private static BadValue describe(Demand demand, Edge edge, boolean reversed) {
        Value value = requireNonNull(demand.valueIn(edge, reversed));
        String owner = demand.part() == Part.EDGE
                ? ""
                : " of the vertex " + Texts.quote(demand.end(edge, reversed).id());
        return new BadValue(
                demand.property(),
                Texts.quote(demand.property()) + owner + " is " + demand.use().problemWith(value, demand.property()),
                value instanceof TextValue text && text.look().isDoubt());
    }
}
