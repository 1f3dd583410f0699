package org.chronomatch.internal.count;

import java.util.Arrays;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.table.Tuple;
import org.chronomatch.internal.table.TupleTable;

/**
 * The states of a {@link TimeSweep}, made as they are reached. Each is filed under the edges that it is ready for, or,
 * where such an edge is assigned, under that cell. A state dies when one of its unchosen edges has no candidate left.
 */
final class SweepStates {
    private static final int FEW_STATES = 64;
    private static final int UNKNOWN = -1;

    private final Choices choices;
    private final KeyAssignments assignments;
    private final int maxStates;
    private final long[] lastMoments;
    private long edges;

    // For each state. Making one may replace the arrays.
    long[] chosen = new long[FEW_STATES];
    long[] assignmentCodes = new long[FEW_STATES];
    long[] ways = new long[FEW_STATES];

    /** The edges that it has neither chosen nor assigned. */
    long[] free = new long[FEW_STATES];

    private long[] deadlines = new long[FEW_STATES];

    private final Tuple probe = new Tuple(4, 0);
    private final TupleTable numbers = new TupleTable(probe, () -> 0);

    /** For each edge: pairs of a state that is ready for it and the state that choosing it leads to. */
    private final int[][] ready;

    private final int[] readyCounts;
    private final long[] earliestDeadlines;

    /** For each cell, a chain of triples: a state, the state that choosing the edge leads to, and the next link. */
    private int[] firstAssigned = new int[0];

    private int[] assigned = new int[3 * FEW_STATES];
    private int assignedSize;

    SweepStates(Choices choices, KeyAssignments assignments, int maxEdges, int maxStates) {
        this.choices = choices;
        this.assignments = assignments;
        this.maxStates = maxStates;
        lastMoments = new long[maxEdges];
        ready = new int[maxEdges][16];
        readyCounts = new int[maxEdges];
        earliestDeadlines = new long[maxEdges];
    }

    /** Leaves one state, in which nothing is chosen, with one way. */
    void reset(long edges, TemporalOrder order) {
        this.edges = edges;
        numbers.clear();
        assignedSize = 0;
        if (firstAssigned.length < assignments.cellCount()) {
            firstAssigned = new int[2 * assignments.cellCount()];
        }
        Arrays.fill(firstAssigned, 0, assignments.cellCount(), -1);
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            readyCounts[edge] = 0;
            earliestDeadlines[edge] = Long.MAX_VALUE;
            lastMoments[edge] = TimeSweep.moment(choices.ranks[choices.to[edge] - 1], edge, order);
        }
        add(find(0, 0), 1, Modulus.WRAPPING);
    }

    /** The number of a state, which is made if it is new. */
    int find(long chosenEdges, long assignmentCode) {
        probe.setLong(0, chosenEdges);
        probe.setLong(2, assignmentCode);
        int state = numbers.find(probe);
        return state != TupleTable.ABSENT ? state : create(numbers.add(probe), chosenEdges, assignmentCode);
    }

    private int create(int state, long chosenEdges, long assignmentCode) {
        if (state == chosen.length) {
            chosen = Arrays.copyOf(chosen, 2 * state);
            assignmentCodes = Arrays.copyOf(assignmentCodes, 2 * state);
            free = Arrays.copyOf(free, 2 * state);
            deadlines = Arrays.copyOf(deadlines, 2 * state);
            ways = Arrays.copyOf(ways, 2 * state);
        }

        long unchosen = edges & ~chosenEdges;
        long freeEdges = unchosen;
        long deadline = Long.MAX_VALUE;
        for (long rest = unchosen; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            int cell = assignments.cellIn(assignmentCode, edge);
            deadline = Math.min(deadline, cell < 0 ? lastMoments[edge] : assignments.lastMoment(cell));
            freeEdges &= cell < 0 ? -1L : ~(1L << edge);
        }
        chosen[state] = chosenEdges;
        assignmentCodes[state] = assignmentCode;
        free[state] = freeEdges;
        deadlines[state] = deadline;
        ways[state] = 0;
        for (long rest = unchosen; rest != 0; rest &= rest - 1) {
            if ((choices.earlier[Bits.first(rest)] & unchosen) == 0) {
                file(state, Bits.first(rest));
            }
        }

        return state;
    }

    private void file(int state, int edge) {
        if (Bits.has(free[state], edge)) {
            int index = 2 * readyCounts[edge]++;
            if (index == ready[edge].length) {
                ready[edge] = Arrays.copyOf(ready[edge], 2 * index);
            }
            ready[edge][index] = state;
            ready[edge][index + 1] = UNKNOWN;
            earliestDeadlines[edge] = Math.min(earliestDeadlines[edge], deadlines[state]);
        } else {
            if (assignedSize == assigned.length) {
                assigned = Arrays.copyOf(assigned, 2 * assignedSize);
            }
            int cell = assignments.cellIn(assignmentCodes[state], edge);
            assigned[assignedSize] = state;
            assigned[assignedSize + 1] = UNKNOWN;
            assigned[assignedSize + 2] = firstAssigned[cell];
            firstAssigned[cell] = assignedSize;
            assignedSize += 3;
        }
    }

    boolean overflowed() {
        return numbers.size() > maxStates;
    }

    /** Drops the dead among the states that are ready for an edge, and returns how many are left. */
    int dropDead(int edge, long now) {
        if (earliestDeadlines[edge] < now) {
            int[] pairs = ready[edge];
            int kept = 0;
            long earliest = Long.MAX_VALUE;
            for (int i = 0; i < 2 * readyCounts[edge]; i += 2) {
                if (isAlive(pairs[i], now)) {
                    earliest = Math.min(earliest, deadlines[pairs[i]]);
                    pairs[kept++] = pairs[i];
                    pairs[kept++] = pairs[i + 1];
                }
            }
            readyCounts[edge] = kept / 2;
            earliestDeadlines[edge] = earliest;
        }
        return readyCounts[edge];
    }

    boolean isAlive(int state, long now) {
        return deadlines[state] >= now;
    }

    int ready(int edge, int index) {
        return ready[edge][2 * index];
    }

    /** The state that choosing an edge leads to from one that is ready for it. */
    int successor(int edge, int index) {
        int[] pairs = ready[edge];
        if (pairs[2 * index + 1] == UNKNOWN) {
            int state = pairs[2 * index];
            pairs[2 * index + 1] = find(chosen[state] | 1L << edge, assignmentCodes[state]);
        }
        return pairs[2 * index + 1];
    }

    int firstAssigned(int cell) {
        return firstAssigned[cell];
    }

    int nextAssigned(int link) {
        return assigned[link + 2];
    }

    int assignedState(int link) {
        return assigned[link];
    }

    /** The state that choosing an assigned edge leads to. */
    int afterChoosing(int link, int edge) {
        if (assigned[link + 1] == UNKNOWN) {
            int state = assigned[link];
            int next = find(chosen[state] | 1L << edge, assignments.without(assignmentCodes[state], edge));
            assigned[link + 1] = next;
        }
        return assigned[link + 1];
    }

    void add(int state, long moreWays, Modulus modulus) {
        ways[state] = modulus.reduce(ways[state] + moreWays);
    }

    /** The ways to choose every edge. */
    long completeWays() {
        int complete = find(edges, 0);
        return ways[complete];
    }
}
