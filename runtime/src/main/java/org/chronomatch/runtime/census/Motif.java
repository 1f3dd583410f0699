package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A connected sequence of edges with no self-loop. Its name is its edges in order, with the vertices lettered as they first
 * appear: {@code ab cb ab}.
 */
final class Motif {
    static final int MOST_VERTICES = 5;

    /** The second edges of the rows of Paranjape, Benson and Leskovec's grid. */
    private static final List<String> GRID_ROWS = List.of("cb", "bc", "ca", "ac", "ba", "ab");

    private static final List<String> GRID_COLUMNS = List.of("ab", "ba", "ac", "ca", "bc", "cb");

    final String name;

    /** For each letter of the text that it was made of, from a on, the number of its own letter. */
    private final int[] roles;

    private Motif(String name, int[] roles) {
        this.name = name;
        this.roles = roles;
    }

    /** The motif of some edges whose vertices are lettered in any way. Without directions it has the least name that fits. */
    static Motif of(String edges, boolean undirected) {
        Motif asWritten = lettered(edges, undirected);
        if (!undirected) {
            return asWritten;
        }
        Motif turned = lettered("" + edges.charAt(1) + edges.charAt(0) + edges.substring(2), true);
        return turned.name.compareTo(asWritten.name) < 0 ? turned : asWritten;
    }

    /** Two new vertices that an edge brings are told apart by the next edge that has one of them. */
    private static Motif lettered(String edges, boolean undirected) {
        int[] roles = new int[MOST_VERTICES];
        Arrays.fill(roles, -1);
        int vertices = 0;
        StringJoiner name = new StringJoiner(" ");
        for (int at = 0; at < edges.length(); at += "ab ".length()) {
            int source = edges.charAt(at) - 'a';
            int target = edges.charAt(at + 1) - 'a';
            boolean turns = undirected
                    && at > 0
                    && roles[source] < 0
                    && roles[target] < 0
                    && comesFirst(target, source, edges, at + "ab ".length());
            for (int vertex : turns ? List.of(target, source) : List.of(source, target)) {
                roles[vertex] = roles[vertex] < 0 ? vertices++ : roles[vertex];
            }
            boolean sorts = undirected && roles[source] > roles[target];
            name.add(letter(roles[sorts ? target : source]) + letter(roles[sorts ? source : target]));
        }
        return new Motif(name.toString(), roles);
    }

    private static boolean comesFirst(int vertex, int other, String edges, int from) {
        for (int at = from; at < edges.length(); at += "ab ".length()) {
            String edge = edges.substring(at, at + 2);
            if (edge.contains(letter(vertex)) != edge.contains(letter(other))) {
                return edge.contains(letter(vertex));
            }
        }
        return false;
    }

    static String letter(int vertex) {
        return String.valueOf((char) ('a' + vertex));
    }

    /** All that have directions. The 36 of three edges on up to three vertices come first, row by row as in the grid. */
    static List<Motif> all(int size, int maxVertices) {
        List<String> names = List.of("ab");
        for (int edges = 1; edges < size; edges++) {
            names = names.stream()
                    .flatMap(name -> extensionsOf(name, maxVertices))
                    .toList();
        }
        return names.stream()
                .filter(Motif::isConnected)
                .sorted(Comparator.comparingInt(Motif::placeInGrid).thenComparing(Comparator.naturalOrder()))
                .map(name -> of(name, false))
                .toList();
    }

    private static Stream<String> extensionsOf(String name, int maxVertices) {
        return IntStream.range(0, maxVertices * maxVertices)
                .filter(ends -> ends / maxVertices != ends % maxVertices)
                .mapToObj(ends -> name + " " + letter(ends / maxVertices) + letter(ends % maxVertices))
                .filter(longer -> of(longer, false).name.equals(longer));
    }

    /** Whether some edges hang together, however their vertices are lettered. */
    static boolean isConnected(String name) {
        List<String> unreached = new ArrayList<>(List.of(name.split(" ", -1)));
        StringBuilder reached = new StringBuilder(name.substring(0, 1));
        while (unreached.removeIf(edge -> touches(edge, reached))) {}
        return unreached.isEmpty();
    }

    private static boolean touches(String edge, StringBuilder reached) {
        boolean touches = reached.indexOf(edge.substring(0, 1)) >= 0 || reached.indexOf(edge.substring(1)) >= 0;
        reached.append(touches ? edge : "");
        return touches;
    }

    private static int placeInGrid(String name) {
        String[] edges = name.split(" ", -1);
        return edges.length != 3 || name.contains("d")
                ? Integer.MAX_VALUE
                : GRID_ROWS.indexOf(edges[1]) * GRID_COLUMNS.size() + GRID_COLUMNS.indexOf(edges[2]);
    }

    int vertices() {
        return name.chars().max().orElseThrow() - 'a' + 1;
    }

    /** The number of the letter that a vertex of the text which it was made of has in its name. */
    int roleOf(int vertex) {
        return roles[vertex];
    }
}
