package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;

/**
 * Counts ordered {@link Choices} in one pass over their candidates in order of time. A state is the set of edges chosen
 * so far, which is a down-set of the order, and holds the number of ways to get there. Each candidate moves the ways of
 * every state that is ready for its edge on to the next state.
 *
 * <p>Candidates of equal rank are taken with later edges first. Then two ordered edges can never both take that rank,
 * and two unordered ones can in just one way.
 *
 * <p>Keys are kept apart by inclusion-exclusion over the partitions of the edges. The count with all keys different is
 * the sum, over partitions, of the count with equal keys inside each block, times (-1)^(b-1) (b-1)! for each block of b
 * edges. So an edge that takes a key may also open a block: it <em>assigns</em> some unchosen edges to that key, at that
 * factor. Assignments are part of the state until their edges are chosen.
 */
final class TimeSweep extends SearchOperator {
    private final Choices choices;
    private final KeyAssignments assignments;
    private final SweepStates states;
    private final int[] cursors = new int[plan.maxEdges()];
    private final long[] nextMoments = new long[plan.maxEdges()];
    private final long[] blockFactors = new long[plan.maxEdges()];
    private Modulus modulus = Modulus.WRAPPING;

    TimeSweep(Choices choices, Workspace workspace) {
        super(workspace);
        this.choices = choices;
        assignments = new KeyAssignments(choices, plan.maxEdges());
        states = new SweepStates(choices, assignments, plan.maxEdges(), tuning.maxStates());
    }

    /** When the sweep meets a candidate. The edge is in the low bits, so the least moment also names its edge. */
    static long moment(int rank, int edge, TemporalOrder order) {
        return (long) rank << 12 | (63L - order.linearIndex(edge)) << 6 | edge;
    }

    /** Counts the choices of some edges; false if that takes too many states, or the search was halted. */
    boolean run(long edges, Modulus modulus) {
        this.modulus = modulus;
        TemporalOrder order = match.query().order();
        if (!assignments.prepare(edges, order)) {
            return false;
        }
        statistics.add(Statistic.TIME_SWEEPS, 1);
        states.reset(edges, order);
        blockFactors[0] = 1;
        for (int assigned = 1; assigned < Long.bitCount(edges); assigned++) {
            blockFactors[assigned] = modulus.reduce(blockFactors[assigned - 1] * -assigned);
        }
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            cursors[edge] = choices.from[edge];
            nextMoments[edge] = moment(choices.ranks[cursors[edge]], edge, order);
        }
        for (long active = edges; active != 0; ) {
            long now = Long.MAX_VALUE;
            for (long rest = active; rest != 0; rest &= rest - 1) {
                now = Math.min(now, nextMoments[Bits.first(rest)]);
            }
            int edge = (int) now & 63;
            take(edge, cursors[edge]++, now);
            if (cursors[edge] == choices.to[edge]) {
                active = Bits.without(active, edge);
            } else {
                nextMoments[edge] = moment(choices.ranks[cursors[edge]], edge, order);
            }
            effort.step(1);
            if (states.overflowed() || effort.isHalted()) {
                return false;
            }
        }
        choices.residue = states.completeWays();
        return true;
    }

    private void take(int edge, int candidate, long now) {
        long weight = choices.weights[candidate];
        int key = choices.clashing[edge] == 0 ? -1 : choices.keys[candidate];
        long partners = key < 0 ? 0 : assignments.partners(edge, key, now);
        for (int i = 0, ready = states.dropDead(edge, now); i < ready; i++) {
            int state = states.ready(edge, i);
            long ways = modulus.reduce(states.ways[state] * weight);
            states.add(states.successor(edge, i), ways, modulus);
            if ((partners & states.free[state]) != 0) {
                openBlocks(state, edge, key, partners & states.free[state], ways);
            }
        }
        int cell = key < 0 ? -1 : assignments.cell(edge, key);
        for (int link = cell < 0 ? -1 : states.firstAssigned(cell); link >= 0; link = states.nextAssigned(link)) {
            int state = states.assignedState(link);
            if (states.isAlive(state, now)) {
                states.add(states.afterChoosing(link, edge), modulus.reduce(states.ways[state] * weight), modulus);
            }
        }
    }

    private void openBlocks(int state, int edge, int key, long partners, long ways) {
        for (long block = partners; block != 0 && !states.overflowed(); block = (block - 1) & partners) {
            long code = states.assignmentCodes[state];
            for (long rest = block; rest != 0; rest &= rest - 1) {
                code |= assignments.code(assignments.cell(Bits.first(rest), key));
            }
            int next = states.find(states.chosen[state] | 1L << edge, code);
            states.add(next, modulus.reduce(ways * blockFactors[Long.bitCount(block)]), modulus);
            statistics.add(Statistic.CLASH_CORRECTIONS, 1);
        }
    }
}
