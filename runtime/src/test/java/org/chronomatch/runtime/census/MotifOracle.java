package org.chronomatch.runtime.census;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/** Counts motifs from their definition, by trying every sequence of edges. It shares no code with the census. */
record MotifOracle(
        int size, int maxVertices, long window, boolean strict, boolean undirected, boolean byVertex, long every) {
    /** By the text of each row's key. */
    Map<String, BigInteger> count(List<Edge> edges) {
        Map<String, BigInteger> counts = new TreeMap<>();
        extend(edges, 0, new ArrayList<>(), counts);
        return counts;
    }

    static String key(String motif, OptionalLong from, Optional<String> vertex, Optional<String> role) {
        return motif + "|" + from + "|" + vertex.orElse("") + "|" + role.orElse("");
    }

    private void extend(List<Edge> edges, int from, List<Edge> chosen, Map<String, BigInteger> counts) {
        if (chosen.size() == size) {
            record(chosen, counts);
            return;
        }
        for (int next = from; next < edges.size(); next++) {
            Edge edge = edges.get(next);
            boolean fits = chosen.isEmpty()
                    || (edge.time() - chosen.get(0).time() < window
                            && !(strict
                                    && edge.time()
                                            == chosen.get(chosen.size() - 1).time()));
            if (fits && !edge.source().equals(edge.target())) {
                chosen.add(edge);
                extend(edges, next + 1, chosen, counts);
                chosen.remove(chosen.size() - 1);
            }
        }
    }

    private void record(List<Edge> chosen, Map<String, BigInteger> counts) {
        Set<Vertex> reached = new HashSet<>(Set.of(chosen.get(0).source()));
        for (int round = 0; round < size; round++) {
            chosen.stream()
                    .filter(edge -> reached.contains(edge.source()) || reached.contains(edge.target()))
                    .forEach(edge -> reached.addAll(List.of(edge.source(), edge.target())));
        }
        if (reached.size() > maxVertices || !chosen.stream().allMatch(edge -> reached.contains(edge.source()))) {
            return;
        }
        String name = null;
        List<String> vertices = null;
        for (int turned = 0; turned < (undirected ? 1 << size : 1); turned++) {
            List<String> seen = new ArrayList<>();
            String own = nameOf(chosen, turned, seen);
            if (name == null || own.compareTo(name) < 0) {
                name = own;
                vertices = seen;
            }
        }
        long last = chosen.get(size - 1).time();
        OptionalLong from = every == 0 ? OptionalLong.empty() : OptionalLong.of(last - Math.floorMod(last, every));
        for (int role = 0; role < (byVertex ? vertices.size() : 1); role++) {
            counts.merge(
                    key(
                            name,
                            from,
                            Optional.of(vertices.get(role)).filter(id -> byVertex),
                            Optional.of("abcde".substring(role, role + 1)).filter(letter -> byVertex)),
                    BigInteger.ONE,
                    BigInteger::add);
        }
    }

    private static String nameOf(List<Edge> chosen, int turned, List<String> seen) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < chosen.size(); i++) {
            Edge edge = chosen.get(i);
            for (Vertex end : (turned >> (chosen.size() - 1 - i) & 1) == 0
                    ? List.of(edge.source(), edge.target())
                    : List.of(edge.target(), edge.source())) {
                if (!seen.contains(end.id())) {
                    seen.add(end.id());
                }
                name.append("abcde".charAt(seen.indexOf(end.id())));
            }
            name.append(' ');
        }
        return name.toString().strip();
    }
}
