package org.chronomatch.generate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.text.Texts;

/**
 * Makes TCM queries as the paper does: a random walk gives the graph, and a permutation of its edges gives the order, in
 * which one edge precedes another if it does so both in the permutation and in time. Each walk stays within one stretch
 * of the stream, so the query has a match in a window of that many edges.
 */
public final class QueryGenerator {
    private static final int WALKS_PER_TRY = 50;
    private static final int STEPS_PER_EDGE = 20;

    private final int size;
    private final double density;
    private final long seed;

    /** @param density the share of pairs of edges that are ordered */
    public QueryGenerator(int size, double density, long seed) {
        if (size < 1 || size > Long.SIZE || !(density >= 0 && density <= 1)) {
            throw new InputException("generate queries", "--size must be from 1 to 64, and --density from 0 to 1");
        }
        this.size = size;
        this.density = density;
        this.seed = seed;
    }

    /** SIZE_NUMBER_DENSITY, as the paper's authors name their queries. */
    public static String fileName(int size, int number, double density) {
        return String.format(Locale.ROOT, "%d_%d_%.2f", size, number, density);
    }

    /**
     * The texts of some queries. The same seed gives the same graphs at every density.
     *
     * @param input names the stream in errors
     * @param edges in order of time
     */
    public List<String> generate(String input, EdgeReader edges, int count, int stretchEdges) throws IOException {
        List<List<Edge>> walks = sample(edges, count, stretchEdges);
        if (walks.contains(List.of())) {
            throw new InputException(
                    input,
                    "no walk of " + size + " edges was found within " + stretchEdges
                            + " edges; try a smaller --size or a larger --window-size");
        }
        Random random = new Random(seed);
        return walks.stream().map(walk -> text(walk, random)).toList();
    }

    /** Reservoir sampling over the stretches, so that the stream need not fit in memory. */
    private List<List<Edge>> sample(EdgeReader edges, int count, int stretchEdges) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Edge>> walks = new ArrayList<>(Collections.nCopies(count, List.of()));
        for (int stretches = 1; ; stretches++) {
            List<Edge> stretch = new ArrayList<>();
            Map<Vertex, List<Edge>> incident = new HashMap<>();
            for (Edge edge; stretch.size() < stretchEdges && (edge = edges.next()) != null; ) {
                stretch.add(edge);
                incident.computeIfAbsent(edge.source(), vertex -> new ArrayList<>())
                        .add(edge);
                incident.computeIfAbsent(edge.target(), vertex -> new ArrayList<>())
                        .add(edge);
            }
            if (stretch.isEmpty()) {
                return walks;
            }
            for (int i = 0; i < count; i++) {
                if (random.nextInt(stretches) == 0 || walks.get(i).isEmpty()) {
                    List<Edge> walk = walk(stretch, incident, random);
                    walks.set(i, walk.isEmpty() ? walks.get(i) : walk);
                }
            }
        }
    }

    /** Takes no self-loop and no second edge between two vertices, as the paper's queries have none. */
    private List<Edge> walk(List<Edge> stretch, Map<Vertex, List<Edge>> incident, SplittableRandom random) {
        for (int attempt = 0; attempt < WALKS_PER_TRY; attempt++) {
            List<Edge> walk = new ArrayList<>();
            Set<Set<Vertex>> joined = new HashSet<>();
            Vertex at = stretch.get(random.nextInt(stretch.size())).source();
            for (int step = 0; step < STEPS_PER_EDGE * size; step++) {
                List<Edge> choices = requireNonNull(incident.get(at));
                Edge edge = choices.get(random.nextInt(choices.size()));
                Vertex next = edge.source().equals(at) ? edge.target() : edge.source();
                if (!next.equals(at) && joined.add(Set.of(at, next))) {
                    walk.add(edge);
                }
                if (walk.size() == size) {
                    return walk;
                }
                at = next;
            }
        }
        return List.of();
    }

    private String text(List<Edge> walk, Random random) {
        StringBuilder text = new StringBuilder("t # s 1\n");
        List<Vertex> vertices = walk.stream()
                .flatMap(edge -> Stream.of(edge.source(), edge.target()))
                .distinct()
                .toList();
        for (int i = 0; i < vertices.size(); i++) {
            text.append("v " + i + " " + label(vertices.get(i).labels()) + "\n");
        }
        for (Edge edge : walk) {
            text.append("e " + vertices.indexOf(edge.source()) + " " + vertices.indexOf(edge.target()) + " "
                    + label(edge.labels()) + "\n");
        }
        List<Integer> order = permutation(walk, random);
        for (int i = 0; i < size; i++) {
            for (int j = i + 1; j < size; j++) {
                if (isEarlier(walk, order.get(i), order.get(j))) {
                    text.append("b " + order.get(i) + " " + order.get(j) + "\n");
                }
            }
        }
        return text.toString();
    }

    /** Starts in order of time; each swap of two neighbours that are still in order unorders exactly one pair. */
    private List<Integer> permutation(List<Edge> walk, Random random) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparing(i -> walk.get(i).time()))
                .toList());
        long ordered = 0;
        for (int i = 0; i < size * size; i++) {
            ordered += isEarlier(walk, i / size, i % size) ? 1 : 0;
        }
        for (long wanted = Math.round(density * size * (size - 1) / 2); ordered > wanted; ) {
            int i = random.nextInt(size - 1);
            if (!isEarlier(walk, order.get(i + 1), order.get(i))) {
                ordered -= isEarlier(walk, order.get(i), order.get(i + 1)) ? 1 : 0;
                Collections.swap(order, i, i + 1);
            }
        }
        return order;
    }

    private static boolean isEarlier(List<Edge> walk, int edge, int other) {
        return walk.get(edge).time() < walk.get(other).time();
    }

    private static String label(List<String> labels) {
        String label = labels.isEmpty() ? "0" : labels.get(0);
        if (!label.matches("-?[0-9]{1,18}")) {
            throw new InputException(
                    "generate queries",
                    "the label " + Texts.quote(label)
                            + " is no whole number, as those of TCM queries are; number the labels of the stream");
        }
        return label;
    }
}
