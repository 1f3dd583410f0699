package org.chronomatch.runtime.census;

import java.util.Arrays;

/** The edges of a block by vertex and by neighbour, sorted without a comparison. A <em>pair</em> is a vertex and one neighbour. */
final class Lanes {
    final int vertices;

    private final int[] vertexAtEnd;
    private final int[] starts;
    private final int[] byTime;
    private final int[] byNeighbour;
    private final int[] incomingByTime;
    private final int[] incomingByNeighbour;
    private final int[] firstPairs;
    private final int[] pairStarts;
    private final int[] neighbours;
    private final Lane none;

    Lanes(Block block) {
        vertices = block.vertices.size();
        vertexAtEnd = block.ends;
        int ends = 2 * block.size;
        starts = new int[vertices + 1];
        for (int end = 0; end < ends; end++) {
            starts[vertexAtEnd[end] + 1]++;
        }
        for (int vertex = 0; vertex < vertices; vertex++) {
            starts[vertex + 1] += starts[vertex];
        }
        byTime = new int[ends];
        int[] next = starts.clone();
        for (int end = 0; end < ends; end++) {
            byTime[next[vertexAtEnd[end]]++] = end;
        }
        // Each vertex in turn hands its edges to their other ends, which so get them by neighbour and then by time.
        byNeighbour = new int[ends];
        next = starts.clone();
        for (int end : byTime) {
            byNeighbour[next[vertexAtEnd[end ^ 1]]++] = end ^ 1;
        }
        incomingByTime = incomingIn(byTime);
        incomingByNeighbour = incomingIn(byNeighbour);
        firstPairs = new int[vertices + 1];
        pairStarts = new int[ends + 1];
        neighbours = new int[ends];
        findPairs();
        none = new Lane(byTime, incomingByTime, 0, 0, 0);
    }

    private static int[] incomingIn(int[] ends) {
        int[] incoming = new int[ends.length + 1];
        for (int index = 0; index < ends.length; index++) {
            incoming[index + 1] = incoming[index] + (ends[index] & 1);
        }
        return incoming;
    }

    private void findPairs() {
        int pairs = 0;
        for (int vertex = 0; vertex < vertices; vertex++) {
            for (int index = starts[vertex]; index < starts[vertex + 1]; index++) {
                int neighbour = vertexAtEnd[byNeighbour[index] ^ 1];
                if (index == starts[vertex] || neighbour != neighbours[pairs - 1]) {
                    neighbours[pairs] = neighbour;
                    pairStarts[pairs++] = index;
                }
            }
            firstPairs[vertex + 1] = pairs;
        }
        pairStarts[pairs] = byNeighbour.length;
    }

    Lane ofVertex(int vertex) {
        return new Lane(byTime, incomingByTime, starts[vertex], starts[vertex + 1], 0);
    }

    Lane ofPair(int pair) {
        return new Lane(byNeighbour, incomingByNeighbour, pairStarts[pair], pairStarts[pair + 1], 0);
    }

    /** The edges of a vertex with another, which may be none. The one with fewer neighbours is searched. */
    Lane between(int vertex, int other) {
        boolean turns = firstPairs[other + 1] - firstPairs[other] < firstPairs[vertex + 1] - firstPairs[vertex];
        int searched = turns ? other : vertex;
        int pair =
                Arrays.binarySearch(neighbours, firstPairs[searched], firstPairs[searched + 1], turns ? vertex : other);
        return pair < 0 ? none : turns ? ofPair(pair).turned() : ofPair(pair);
    }

    /** The pairs of a vertex are those from this one up to that of the next vertex. */
    int firstPair(int vertex) {
        return firstPairs[vertex];
    }

    int neighbour(int pair) {
        return neighbours[pair];
    }

    /** The vertex at the other end of an edge of a lane that is not turned. */
    int neighbourAt(Lane lane, int index) {
        return vertexAtEnd[lane.ends()[index] ^ 1];
    }
}
