package org.chronomatch.oracle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.chronomatch.oracle.Scenario.Fact;
import org.chronomatch.oracle.Scenario.Found;
import org.chronomatch.oracle.Scenario.Link;
import org.chronomatch.oracle.Scenario.Shape;

/** The definition of a match, followed to the letter: try every data edge for every pattern edge, and check afterwards. */
final class Embeddings {
    private final Scenario scenario;
    private final List<Fact> edges;
    private final Shape shape;
    private final boolean sharesVertices;
    private final BooleanSupplier mayTry;
    private final List<Found> matches = new ArrayList<>();

    // What the search began with.
    private Found start;
    private Long ownWindow;

    /** @param mayTry false once the scenario has proved too large */
    Embeddings(Scenario scenario, List<Fact> edges, Shape shape, boolean sharesVertices, BooleanSupplier mayTry) {
        this.scenario = scenario;
        this.edges = edges;
        this.shape = shape;
        this.sharesVertices = sharesVertices;
        this.mayTry = mayTry;
    }

    /** All matches that begin as a given one does, which may be empty. A window of their own may be null. */
    List<Found> extending(Found start, Long ownWindow) {
        this.start = start;
        this.ownWindow = ownWindow;
        extend(
                Arrays.copyOf(
                        start.vertices().toArray(new String[0]),
                        shape.vertexLabels().size()),
                start.hops(),
                Set.of());
        return matches;
    }

    private void extend(String[] images, List<List<Fact>> done, Set<String> inner) {
        if (done.size() == shape.links().size()) {
            Found found = new Found(List.of(images), done, start.results());
            if (isMatch(found, inner)) {
                matches.add(found);
            }
        } else {
            walk(
                    images,
                    done,
                    inner,
                    List.of(),
                    images[shape.links().get(done.size()).source()]);
        }
    }

    private void walk(String[] images, List<List<Fact>> done, Set<String> inner, List<Fact> hops, String at) {
        Link link = shape.links().get(done.size());
        List<Fact> taken = new ArrayList<>(hops);
        done.forEach(taken::addAll);
        for (Fact fact : edges) {
            for (boolean turned :
                    link.directed() || fact.source().equals(fact.target()) ? List.of(false) : List.of(false, true)) {
                String from = turned ? fact.target() : fact.source();
                String to = turned ? fact.source() : fact.target();
                if ((at != null && !at.equals(from))
                        || (link.label() != null && !link.label().equals(fact.label()))
                        || ((hops.isEmpty() || link.parallel())
                                && !fits(link.source(), turned ? fact.targetLabels() : fact.sourceLabels()))
                        || (!hops.isEmpty() && !scenario.isBefore(hops.get(hops.size() - 1), fact))
                        || !mayJoin(fact, taken)
                        || !mayTry.getAsBoolean()) {
                    continue;
                }
                List<Fact> longer = plus(hops, fact);
                String[] next = images.clone();
                next[link.source()] = hops.isEmpty() ? from : next[link.source()];
                boolean arrives = (next[link.target()] == null || next[link.target()].equals(to))
                        && fits(link.target(), turned ? fact.sourceLabels() : fact.targetLabels());
                if (link.parallel() && longer.size() < link.maxHops() && arrives) {
                    next[link.target()] = to;
                    walk(next, done, inner, longer, from);
                } else if (!link.parallel()
                        && longer.size() < link.maxHops()
                        && (sharesVertices || !inner.contains(to))) {
                    walk(next, done, new HashSet<>(plus(List.copyOf(inner), to)), longer, to);
                }
                if (longer.size() >= link.minHops() && arrives) {
                    next[link.target()] = to;
                    extend(next, plus(done, longer), inner);
                }
            }
        }
    }

    private static <T> List<T> plus(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return longer;
    }

    private boolean fits(int vertex, List<String> labels) {
        String wanted = shape.vertexLabels().get(vertex);
        return wanted == null || labels.contains(wanted);
    }

    private boolean mayJoin(Fact fact, List<Fact> taken) {
        for (Fact other : taken) {
            if (other.id() == fact.id()
                    || (ownWindow == null && !Scenario.areNear(fact.time(), other.time(), scenario.window()))) {
                return false;
            }
        }
        return ownWindow == null || Scenario.areNear(fact.time(), start.newestTime(), ownWindow);
    }

    private boolean isMatch(Found found, Set<String> inner) {
        Set<String> vertices = new HashSet<>(inner);
        vertices.addAll(found.vertices());
        return (sharesVertices
                        || vertices.size() == inner.size() + found.vertices().size())
                && shape.order().stream()
                        .allMatch(pair -> scenario.isBefore(
                                found.last(pair.get(0)),
                                found.hops().get(pair.get(1)).get(0)))
                && shape.rules().stream().allMatch(rule -> rule.holds().test(found));
    }
}
