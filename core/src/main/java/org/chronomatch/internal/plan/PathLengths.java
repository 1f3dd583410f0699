package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.PatternException;

/** The ways in which the lengths of some paths combine. */
final class PathLengths {
    /** Enough for two paths that are both open-ended. */
    static final int MAX_WAYS = 2048;

    private PathLengths() {}

    /** The edges that have to be left for some edges and paths. One that is open-ended makes do with its shortest. */
    static int reserved(List<PatternEdge> edges) {
        int sum = 0;
        for (PatternEdge edge : edges) {
            sum += edge.isOpenEnded() ? edge.minHops() : edge.maxHops();
        }
        return sum;
    }

    /** A length for each edge, in every way that stays within so many hops. */
    static List<int[]> of(List<PatternEdge> edges, int room) {
        List<int[]> choices = List.of(new int[0]);
        int neededLater = edges.stream().mapToInt(PatternEdge::minHops).sum();
        for (PatternEdge edge : edges) {
            neededLater -= edge.minHops();
            List<int[]> longer = new ArrayList<>();
            for (int[] choice : choices) {
                int most = Math.min(
                        edge.maxHops(),
                        room - neededLater - IntStream.of(choice).sum());
                for (int hops = edge.minHops(); hops <= most; hops++) {
                    int[] extended = Arrays.copyOf(choice, choice.length + 1);
                    extended[choice.length] = hops;
                    longer.add(extended);
                }
            }
            check(longer.size());
            choices = longer;
        }
        return choices;
    }

    static void check(int ways) {
        if (ways > MAX_WAYS) {
            throw new PatternException("the lengths of the paths combine in more ways than the limit of " + MAX_WAYS
                    + "; narrow their bounds");
        }
    }
}
