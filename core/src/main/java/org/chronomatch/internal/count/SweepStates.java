package org.chronomatch.internal.count;

import java.util.Arrays;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.TemporalOrder;

/**
 * The states of a {@link TimeSweep}, made as they are reached. Each is filed under the edges that it is ready for, or,
 * where such an edge is assigned, under that cell. A state dies when one of its unchosen edges has no candidate left.
 */
final class SweepStates {
    private static final int INITIAL_SLOTS = 64;
    private static final int UNKNOWN = -1;

    private final Choices choices;
    private final KeyAssignments assignments;
    private final int maxStates;
    private final long[] lastMoments;
    private long edges;

    private long[] chosen = new long[INITIAL_SLOTS];
    private long[] assignmentCodes = new long[INITIAL_SLOTS];
    private long[] free = new long[INITIAL_SLOTS];
    private long[] deadlines = new long[INITIAL_SLOTS];
    private long[] ways = new long[INITIAL_SLOTS];
    private int size;

    /** One more than the number of a state, or zero. */
    private int[] slots = new int[INITIAL_SLOTS];

    private int slotMask;

    /** For each edge: pairs of a state that is ready for it and the state that choosing it leads to. */
    private final int[][] ready;

    private final int[] readyCounts;
    private final long[] earliestDeadlines;

    /** For each cell, a chain of triples: a state, the state that choosing the edge leads to, and the next link. */
    private int[] firstAssigned = new int[0];

    private int[] assigned = new int[3 * INITIAL_SLOTS];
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
        size = 0;
        assignedSize = 0;
        slotMask = INITIAL_SLOTS - 1;
        Arrays.fill(slots, 0, INITIAL_SLOTS, 0);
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
        int slot = home(chosenEdges, assignmentCode);
        for (; slots[slot] != 0; slot = (slot + 1) & slotMask) {
            int state = slots[slot] - 1;
            if (chosen[state] == chosenEdges && assignmentCodes[state] == assignmentCode) {
                return state;
            }
        }
        slots[slot] = size + 1;
        return create(chosenEdges, assignmentCode);
    }

    private int home(long chosenEdges, long assignmentCode) {
        return (int) (((chosenEdges * 0xBF58476D1CE4E5B9L + assignmentCode) * 0x9E3779B97F4A7C15L) >>> 40) & slotMask;
    }

    private int create(long chosenEdges, long assignmentCode) {
        if (size == chosen.length) {
            chosen = Arrays.copyOf(chosen, 2 * size);
            assignmentCodes = Arrays.copyOf(assignmentCodes, 2 * size);
            free = Arrays.copyOf(free, 2 * size);
            deadlines = Arrays.copyOf(deadlines, 2 * size);
            ways = Arrays.copyOf(ways, 2 * size);
        }
        int state = size++;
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
        if (2 * size > slotMask) {
            rehash();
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

    private void rehash() {
        slotMask = 4 * slotMask + 3;
        if (slots.length <= slotMask) {
            slots = new int[slotMask + 1];
        }
        Arrays.fill(slots, 0, slotMask + 1, 0);
        for (int state = 0; state < size; state++) {
            int slot = home(chosen[state], assignmentCodes[state]);
            while (slots[slot] != 0) {
                slot = (slot + 1) & slotMask;
            }
            slots[slot] = state + 1;
        }
    }

    boolean overflowed() {
        return size > maxStates;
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

    long chosen(int state) {
        return chosen[state];
    }

    long assignmentCode(int state) {
        return assignmentCodes[state];
    }

    /** The edges that a state has neither chosen nor assigned. */
    long free(int state) {
        return free[state];
    }

    long ways(int state) {
        return ways[state];
    }

    void add(int state, long moreWays, Modulus modulus) {
        ways[state] = modulus.reduce(ways[state] + moreWays);
    }

    /** The ways to choose every edge. */
    long completeWays() {
        return ways(find(edges, 0));
    }
}
