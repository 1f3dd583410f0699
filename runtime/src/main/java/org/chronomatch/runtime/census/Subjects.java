package org.chronomatch.runtime.census;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.language.Rule;

/** The motifs or rules of a census, by number. A <em>cell</em> is one of them and the role of a vertex in it. */
final class Subjects {
    private final List<String> names;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final boolean undirected;

    private Subjects(List<String> names, boolean undirected) {
        this.names = names;
        this.undirected = undirected;
        names.forEach(name -> numbers.put(name, numbers.size()));
    }

    static Subjects ofRules(List<Rule> rules) {
        return new Subjects(rules.stream().map(Rule::name).toList(), false);
    }

    /** Without directions, those that differ only in them are one. */
    static Subjects ofMotifs(List<Motif> motifs, boolean undirected) {
        Stream<String> names = motifs.stream()
                .map(motif -> Motif.of(motif.name, undirected).name)
                .distinct();
        return new Subjects((undirected ? names.sorted() : names).toList(), undirected);
    }

    static int cell(int subject, int role) {
        return subject * Motif.MOST_VERTICES + role;
    }

    /** The cell of each vertex of some edges, from a on; or none if their motif is not counted. */
    int[] cellsOf(String edges) {
        Motif motif = Motif.of(edges, undirected);
        Integer subject = numbers.get(motif.name);
        return subject == null
                ? new int[0]
                : IntStream.range(0, motif.vertices())
                        .map(vertex -> cell(subject, motif.roleOf(vertex)))
                        .toArray();
    }

    /** The cell that has a subject's total, given any of its cells. */
    static int totalOf(int cell) {
        return cell - cell % Motif.MOST_VERTICES;
    }

    int size() {
        return names.size();
    }

    String nameOf(int cell) {
        return names.get(cell / Motif.MOST_VERTICES);
    }

    static String roleOf(int cell) {
        return Motif.letter(cell % Motif.MOST_VERTICES);
    }
}
