package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The order in which a search maps edges where all lists are equally long. A real search chooses anew at each step, by the lists
 * that it meets, so this serves only to explain a plan.
 */
public final class JoinOrder {
    /** How many of a hub's edges a step reads, from the fewest to the most. */
    public enum Width {
        /** Those between two vertices that are bound. */
        PAIR,
        /** Those with one value, or in a band. */
        NARROW,
        ONE_SIDED,
        ALL
    }

    /**
     * The mapping of one edge.
     *
     * @param before the edges that are mapped by then
     */
    public record Step(Query query, int edge, long before, Width width) {
        /** The conditions that it completes. */
        public List<Query.Condition> conditions() {
            return Stream.of(query.conditions(edge))
                    .filter(condition -> Bits.without(condition.edges() & ~before, edge) == 0)
                    .toList();
        }

        public boolean isWide() {
            return width.compareTo(Width.NARROW) > 0;
        }

        /** Whether the candidates of a later step depend on its own. */
        public boolean leadsOn() {
            Footprint bound = Footprint.ofEdges(query, before);
            long inner = (query.innerAt(Query.SOURCE) & ~bound.atSource())
                    | (query.innerAt(Query.TARGET) & ~bound.atTarget());
            return Bits.has(inner, edge) || (query.tied(edge) & ~before) != 0;
        }
    }

    private JoinOrder() {}

    /** The steps that complete a match, from some edges that are mapped. */
    public static List<Step> from(Query query, long mapped) {
        List<Step> steps = new ArrayList<>();
        for (long before = mapped;
                before != query.allEdges();
                before |= 1L << steps.get(steps.size() - 1).edge()) {
            Footprint bound = Footprint.ofEdges(query, before);
            List<Step> choices = new ArrayList<>();
            for (long rest = query.allEdges() & ~before; rest != 0; rest &= rest - 1) {
                int edge = Bits.first(rest);
                Width width = Bits.has(bound.atSource() & bound.atTarget(), edge)
                        ? Width.PAIR
                        : widthOf(query.lookups(edge), before);
                if ((width == Width.NARROW && isFoundAnywhere(query, edge))
                        || Bits.has(bound.atSource() | bound.atTarget(), edge)) {
                    choices.add(new Step(query, edge, before, width));
                }
            }
            steps.add(Collections.min(
                    choices,
                    Comparator.comparing(Step::isWide)
                            .thenComparing(step -> step.isWide() && !step.leadsOn())
                            .thenComparing(Step::width)));
        }
        return steps;
    }

    /** The edges from which searches start. */
    public static long seeds(Plan plan, Query query) {
        return plan.timing().decision() == MatchTiming.Decision.AFTER_OLDEST
                ? query.order().minimal()
                : query.order().maximal();
    }

    private static boolean isFoundAnywhere(Query query, int edge) {
        return query.accessPaths(edge).stream()
                .anyMatch(path -> path.index(AccessPath.ANYWHERE) != AccessPath.NO_INDEX);
    }

    private static Width widthOf(List<Lookup> lookups, long mapped) {
        return lookups.stream()
                .flatMap(lookup ->
                        lookup.branches().stream()
                                .map(branch -> widthOf(branch, mapped))
                                .max(Width::compareTo)
                                .stream())
                .min(Width::compareTo)
                .orElse(Width.ALL);
    }

    private static Width widthOf(Lookup.Branch branch, long mapped) {
        Width width = branch.guards().stream().anyMatch(guard -> (guard.slots() & ~mapped) == 0)
                ? Width.ONE_SIDED
                : Width.ALL;
        for (AccessPath path : branch.paths()) {
            Set<Integer> signs = new HashSet<>();
            path.joins().stream().filter(join -> (join.edges() & ~mapped) == 0).forEach(join -> signs.add(join.sign()));
            if (path.kind() != AccessPath.Kind.EXCLUSION && !signs.isEmpty() && width != Width.NARROW) {
                width = path.isOrdered() && signs.size() == 1 ? Width.ONE_SIDED : Width.NARROW;
            }
        }
        return width;
    }
}
