package org.chronomatch.runtime.order;

import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.SequencedEdge;

/**
 * Puts edges in order of time. The clock is the newest time less the lateness, or where it was moved to if that is later.
 * Edges up to the clock have been passed on, in order of time and then of position; those after it wait; and one that
 * comes before it is late.
 */
public final class Sequencer {
    /** The clock, and the newest time, before there has been any. */
    private static final long NO_TIME = Long.MIN_VALUE;

    /** The greatest unsigned number, which no two times are further apart than. */
    private static final long ANY_JUMP = -1;

    private final long lateness;
    private final long maxJump;
    private final Consumer<Edge> next;
    private final WaitingEdges waiting = new WaitingEdges();
    private long clock;
    private long newest;
    private long position;

    public Sequencer(TimePolicy policy, TimeScale scale, ClockState start, Consumer<Edge> next) {
        lateness = Ticks.of(policy.lateness(), scale);
        maxJump = policy.maxJump() == null ? ANY_JUMP : Ticks.of(policy.maxJump(), scale);
        this.next = next;
        clock = start.clock();
        newest = start.newest();
        position = start.position();
    }

    /** Gives an edge the next position, which is also its id if it has none. */
    public SequencedEdge number(Edge edge) {
        position++;
        return new SequencedEdge(edge.hasId() ? edge : edge.withId(position), position);
    }

    /** Takes an edge if its time allows, moves the clock after it, and passes on what is then due. */
    public Admission offer(SequencedEdge edge) {
        long time = edge.time();
        if (newest != NO_TIME && time > newest && Long.compareUnsigned(time - newest, maxJump) > 0) {
            return Admission.AHEAD;
        }
        if (!hold(edge)) {
            return Admission.LATE;
        }
        release(Ticks.minus(newest, lateness));
        return Admission.ACCEPTED;
    }

    /** Lets an edge wait without moving the clock, for a caller that moves it itself; false if the edge is late. */
    public boolean hold(SequencedEdge edge) {
        if (edge.time() < clock) {
            return false;
        }
        waiting.add(edge);
        newest = Math.max(newest, edge.time());
        return true;
    }

    /** Moves the clock on, unless it is there already, and passes on what is then due. */
    public void advanceTo(long time) {
        release(time);
        newest = Math.max(newest, clock);
    }

    /** Passes on every edge that waits. */
    public void drain() {
        release(newest);
    }

    private void release(long time) {
        clock = Math.max(clock, time);
        for (SequencedEdge due; (due = waiting.pollThrough(clock)) != null; ) {
            next.accept(due.edge());
        }
    }

    public ClockState state() {
        return new ClockState(clock, newest, position);
    }

    /** The number of edges that wait. */
    public int waiting() {
        return waiting.size();
    }
}
