package org.chronomatch.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** Writes rules of up to four edges on payments, from the parts that the manual shows. */
final class RandomRules {
    private static final List<String> EDGES = List.of("x", "y", "z", "w");
    private static final List<String> OF_ONE_EDGE =
            List.of("X.amount > 2000", "X.amount < 20", "X.amount % 100 = 0", "X.ref ENDS WITH '7'");
    private static final List<String> BETWEEN_EDGES = List.of(
            "X.ref = Y.ref",
            "X.amount = Y.amount",
            "0.97 * X.amount <= Y.amount <= X.amount",
            "abs(X.amount - Y.amount) <= 1",
            "X.amount + Y.amount = 1000",
            "(X.ref = Y.ref OR X.amount = Y.amount)",
            "abs(Y.time - X.time) <= 10",
            "Y.amount > 10 * X.amount",
            "X.ref <> Y.ref");
    private static final List<String> AGGREGATES = List.of(
            "count(*) >= 20",
            "count(X) >= 5",
            "count(DISTINCT V) >= 3",
            "count(DISTINCT X.ref) >= 4",
            "sum(X.amount) >= 5000",
            "max(X.amount) > 2 * avg(X.amount)");

    private final SplittableRandom random;
    private final List<String> edges;
    private int vertices = 1;

    private RandomRules(long seed) {
        random = new SplittableRandom(seed);
        edges = EDGES.subList(0, any(List.of(1, 2, 2, 2, 3, 3, 3, 4, 4)));
    }

    static String of(long seed) {
        return new RandomRules(seed).rule();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private static String vertex(int index) {
        return Character.toString('a' + index);
    }

    private String anyVertex() {
        return vertex(random.nextInt(vertices));
    }

    private String rule() {
        List<String> chains = new ArrayList<>();
        List<String> conditions = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            chains.add(nextEdge(edges.get(i)));
            addConditions(i, conditions);
        }
        if (chance(0.15)) {
            conditions.add(absence());
        }
        return "MATCH " + (chance(0.1) ? "DIFFERENT EDGES " : "") + String.join(", ", chains)
                + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions))
                + " WITHIN " + any(List.of("10 minutes", "1 hour", "1 day")) + (chance(0.5) ? grouping() : "");
    }

    /** Mostly the pattern goes on from its last vertex. It may also branch, or close a cycle. */
    private String nextEdge(String name) {
        int from = chance(0.7) ? vertices - 1 : random.nextInt(vertices);
        int to = from > 0 && chance(0.25) ? random.nextInt(from) : vertices++;
        return (chance(0.85) ? "(%s)-[%s]->(%s)" : "(%s)<-[%s]-(%s)").formatted(vertex(from), name, vertex(to));
    }

    private void addConditions(int index, List<String> conditions) {
        String edge = edges.get(index);
        if (chance(0.3)) {
            conditions.add(any(OF_ONE_EDGE).replace("X", edge));
        }
        if (index > 0 && chance(0.85)) {
            conditions.add(edges.get(index - 1) + " BEFORE " + edge);
        }
        if (index > 0 && chance(0.6)) {
            conditions.add(between(edges.get(chance(0.8) ? index - 1 : random.nextInt(index)), edge));
        }
    }

    private String between(String first, String second) {
        return any(BETWEEN_EDGES).replace("X.", first + ".").replace("Y.", second + ".");
    }

    private String absence() {
        String inner = "(%s)-[r]->(%s)".formatted(anyVertex(), chance(0.5) ? anyVertex() : "");
        String edge = any(edges);
        return "NOT EXISTS { " + inner + " WHERE " + (chance(0.5) ? "r BEFORE " + edge : edge + " BEFORE r")
                + (chance(0.5) ? " AND " + between(edge, "r") : "") + " }";
    }

    private String grouping() {
        Set<String> keys = new TreeSet<>(List.of(chance(0.85) ? anyVertex() : any(edges) + ".ref"));
        if (chance(0.25)) {
            keys.add(anyVertex());
        }
        List<String> having = new ArrayList<>();
        while (having.size() < 2 && chance(0.6)) {
            having.add(any(AGGREGATES).replace("X", any(edges)).replace(" V)", " " + anyVertex() + ")"));
        }
        return " GROUP BY " + String.join(", ", keys)
                + (having.isEmpty() ? "" : " HAVING " + String.join(" AND ", having));
    }
}
