package org.chronomatch.oracle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.chronomatch.oracle.Scenario.Fact;
import org.chronomatch.oracle.Scenario.Found;
import org.chronomatch.oracle.Scenario.Link;
import org.chronomatch.oracle.Scenario.Shape;

/** The definition of a sequence, followed to the letter: from each first edge, go down the stream once. */
final class Sequences {
    /** One step: a hop of a link, between two vertices. Those within paths are numbered after the pattern's own. */
    private record Hop(int link, int source, int target) {}

    private final Scenario scenario;
    private final Shape shape;
    private final List<Hop> steps = new ArrayList<>();
    private int vertices;

    Sequences(Scenario scenario) {
        this.scenario = scenario;
        shape = scenario.shape();
        vertices = shape.vertexLabels().size();
        for (int number = 0; number < shape.links().size(); number++) {
            Link link = shape.links().get(number);
            for (int hop = 1, from = link.source(); hop <= link.maxHops(); hop++) {
                int to = link.parallel() || hop == link.maxHops() ? link.target() : vertices++;
                steps.add(new Hop(number, from, to));
                from = link.parallel() ? from : to;
            }
        }
    }

    /** A later start takes the place of an earlier one, and of one edge's two directions, forward counts as the later. */
    List<Found> in(List<Fact> edges) {
        Map<Integer, Found> byLastEdge = new TreeMap<>();
        for (Fact first : edges) {
            for (boolean turned : List.of(true, false)) {
                Found nothing = new Found(
                        Collections.nCopies(vertices, null),
                        Collections.nCopies(shape.links().size(), List.of()),
                        List.of());
                Found run = taking(nothing, first, turned);
                for (int i = 0; run != null && i < edges.size() && run.facts().size() < steps.size(); i++) {
                    run = takingIfItFits(run, edges.get(i));
                }
                if (run != null && run.facts().size() == steps.size()) {
                    byLastEdge.put(run.last(shape.links().size() - 1).id(), run);
                }
            }
        }
        return byLastEdge.values().stream()
                .filter(run -> Scenario.areNear(run.facts().get(0).time(), run.newestTime(), scenario.window()))
                .map(run ->
                        new Found(run.vertices().subList(0, shape.vertexLabels().size()), run.hops(), List.of()))
                .toList();
    }

    private Found takingIfItFits(Found run, Fact edge) {
        if (!scenario.isBefore(run.facts().get(run.facts().size() - 1), edge)) {
            return run;
        }
        return Stream.of(false, true)
                .map(turned -> taking(run, edge, turned))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(run);
    }

    /** The run with an edge as its next step, or null if that does not fit. */
    private Found taking(Found run, Fact edge, boolean turned) {
        Hop step = steps.get(run.facts().size());
        Link link = shape.links().get(step.link());
        List<String> images = new ArrayList<>(run.vertices());
        boolean fits = !(turned && (link.directed() || edge.source().equals(edge.target())))
                && (link.label() == null || link.label().equals(edge.label()))
                && bind(images, turned ? step.target() : step.source(), edge.source(), edge.sourceLabels())
                && bind(images, turned ? step.source() : step.target(), edge.target(), edge.targetLabels());
        List<List<Fact>> hops = new ArrayList<>(run.hops());
        hops.set(
                step.link(),
                Stream.concat(hops.get(step.link()).stream(), Stream.of(edge)).toList());
        Found longer = new Found(images, hops, List.of());
        return fits && shape.rules().stream().allMatch(rule -> rule.holds().test(longer)) ? longer : null;
    }

    private boolean bind(List<String> images, int vertex, String id, List<String> labels) {
        String wanted =
                vertex < shape.vertexLabels().size() ? shape.vertexLabels().get(vertex) : null;
        boolean isFree = images.get(vertex) == null && (scenario.clauses().sharesVertices() || !images.contains(id));
        if (isFree) {
            images.set(vertex, id);
        }
        return id.equals(images.get(vertex)) && (wanted == null || labels.contains(wanted));
    }
}
