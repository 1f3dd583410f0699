package org.chronomatch.language;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Writes a random rule. One seed decides what it means, and another how that is said. */
final class Wordings {
    private static final List<List<String>> SHAPES = List.of(
            List.of("axb"),
            List.of("axb", "byc"),
            List.of("axb", "byc"),
            List.of("axb", "ayc"),
            List.of("axb", "byc", "cza"),
            List.of("axb", "byc", "czd"));

    private final Random meaning;
    private final Random wording;

    /** Each as its source, its name and its target. */
    private final List<String> edges;

    Wordings(long meaningSeed, long wordingSeed) {
        meaning = new Random(new SplittableRandom(meaningSeed).nextLong());
        wording = new Random(new SplittableRandom(~meaningSeed * 31 + wordingSeed).nextLong());
        edges = SHAPES.get(meaning.nextInt(SHAPES.size()));
    }

    String rule() {
        List<String> conditions = new ArrayList<>(List.of(ofOneEdge(name(meaning.nextInt(edges.size())))));
        for (int i = 1; i < edges.size(); i++) {
            conditions.add(order(name(i - 1), name(i)));
            conditions.add(between(name(i - 1), name(i)));
        }
        List<String> chains = edges.stream()
                .map(edge -> say("(%1$s)-[%2$s]->(%3$s)", "(%3$s)<-[%2$s]-(%1$s)")
                        .formatted(edge.charAt(0), edge.charAt(1), edge.charAt(2)))
                .toList();
        return "MATCH " + shuffled(chains, ", ") + " WHERE " + shuffled(conditions, " AND ") + " WITHIN "
                + say("180", "3 minutes") + grouping();
    }

    private String name(int edge) {
        return edges.get(edge).substring(1, 2);
    }

    private String say(String... ways) {
        return ways[wording.nextInt(ways.length)];
    }

    private String shuffled(List<String> parts, String separator) {
        List<String> copy = new ArrayList<>(parts);
        Collections.shuffle(copy, wording);
        return String.join(separator, copy);
    }

    private String number(int value) {
        return say("" + value, value + ".0", "(" + (value + 1) + " - 1)", "(" + 2 * value + " / 2)");
    }

    private String atLeast(String value, int bound) {
        return say("%1$s >= %2$s", "%2$s <= %1$s", "NOT (%1$s < %2$s)", "2 * %1$s >= 2 * %2$s", "%1$s - %2$s >= 0")
                .formatted(value, number(bound));
    }

    private String ofOneEdge(String edge) {
        return atLeast(edge + ".amount", 20 * meaning.nextInt(5));
    }

    private String order(String x, String y) {
        return say(
                        "X BEFORE Y",
                        "Y AFTER X",
                        "X.time < Y.time",
                        "Y.time - X.time > 0",
                        "NOT (Y.time <= X.time)",
                        "(Y.time - X.time) / 60 > 0")
                .replace("X.", x + ".")
                .replace("Y.", y + ".")
                .replaceAll("\\bX\\b", x)
                .replaceAll("\\bY\\b", y);
    }

    private String between(String x, String y) {
        String condition = switch (meaning.nextInt(10)) {
            case 0 ->
                say(
                        "X.ref = Y.ref",
                        "Y.ref = X.ref",
                        "NOT (X.ref <> Y.ref)",
                        "X.ref IN [Y.ref]",
                        "(X.ref = Y.ref OR 1 > 2)");
            case 1 -> say("X.amount = Y.amount", "X.amount - Y.amount = 0", "X.amount <= Y.amount <= X.amount");
            case 2 ->
                say(
                        "X.amount + Y.amount = 200",
                        "Y.amount = 200 - X.amount",
                        "200 - Y.amount = X.amount",
                        "(X.amount + Y.amount) / 2 = 100");
            case 3 ->
                say(
                        "abs(X.amount - Y.amount) <= 3",
                        "-3 <= Y.amount - X.amount <= 3",
                        "NOT (abs(Y.amount - X.amount) > 3)",
                        "NOT (X.amount > Y.amount + 3 OR Y.amount > X.amount + 3)");
            case 4 ->
                say(
                        "(X.ref = Y.ref OR X.amount = Y.amount)",
                        "(Y.amount = X.amount OR Y.ref = X.ref)",
                        "NOT (X.ref <> Y.ref AND X.amount <> Y.amount)");
            case 5 ->
                say(
                        "X.amount % 50 = Y.amount % 50",
                        "Y.amount % (5 * 10) = X.amount % 50.0", "X.amount % 50 - Y.amount % 50 = 0");
            case 6 -> say("X.amount = Y.amount + X.fee", "X.amount - X.fee = Y.amount", "X.amount - Y.amount = X.fee");
            case 7 -> say("X.amount IN [Y.amount, Y.amount + 1]", "(X.amount = Y.amount OR X.amount - 1 = Y.amount)");
            case 8 ->
                say(
                        "Y.time - X.time <= 30",
                        "Y.time <= X.time + 30 seconds",
                        "NOT (Y.time - X.time > 30)",
                        "(Y.time - X.time) / 60 <= 0.5",
                        "abs(X.time - Y.time) <= 30");
            default -> say("1 = 1", "NOT (2 < 1)");
        };
        return condition.replace("X.", x + ".").replace("Y.", y + ".");
    }

    private String grouping() {
        String last = edges.get(edges.size() - 1).substring(2);
        int least = 2 + meaning.nextInt(2);
        String keys = List.of("a", "b", last.equals("a") ? "c" : "a, " + last, "x.ref")
                .get(meaning.nextInt(4));
        String counted = List.of("count(*)", "count(DISTINCT b)", "count(x)").get(meaning.nextInt(3));
        String threshold =
                say(atLeast(counted, least), counted + " > " + number(least - 1), counted + " >= " + (least - 0.5));
        String sum = atLeast("sum(" + name(edges.size() - 1) + ".amount)", 150);
        return switch (meaning.nextInt(edges.size() < 3 ? 5 : 6)) {
            case 0 -> " GROUP BY " + keys + say("", " HAVING " + atLeast("count(*)", 1));
            case 1, 2 -> " GROUP BY " + keys + " HAVING " + threshold;
            case 3 -> " GROUP BY " + keys + " HAVING " + shuffled(List.of(threshold, sum), " AND ");
            default -> "";
        };
    }
}
