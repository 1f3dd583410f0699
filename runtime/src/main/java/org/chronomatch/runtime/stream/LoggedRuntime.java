package org.chronomatch.runtime.stream;

import java.util.List;
import java.util.OptionalLong;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.JumpGuard;
import org.chronomatch.runtime.order.Sequencer;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.SequencedEdge;

/**
 * A {@link RuleRuntime} with its log. It keeps that up to date, and uses it to undo what a wrong time has done: on request,
 * and by itself when later edges outvote a time.
 */
public final class LoggedRuntime {
    private final TimePolicy policy;
    private final EdgeLog log;
    private final LogListener listener;
    private final EventsGiven given;
    private final RuleRuntime runtime;
    private RewindLimit limit;
    private long lateness;

    /** Takes up the facts that an earlier process saved. */
    public LoggedRuntime(
            TimePolicy policy, MatchSettings settings, EdgeLog log, List<Fact> facts, LogListener listener) {
        this.policy = policy;
        this.log = log;
        this.listener = listener;
        given = new EventsGiven(listener);
        runtime = new RuleRuntime(policy, settings, given);
        runtime.resume(facts);
        limit = facts.stream()
                .filter(fact -> fact.key().kind() == Fact.Kind.REWIND_LIMIT)
                .findFirst()
                .map(RewindLimit::of)
                .orElse(new RewindLimit(runtime.clock().clock()));
    }

    /** For its rules and its state. Edges and time go through this class. */
    public RuleRuntime runtime() {
        return runtime;
    }

    public void start(TimeScale scale) {
        lateness = Ticks.of(policy.lateness(), scale);
        runtime.start(scale, log);
    }

    /** The distance in time past which one step of the clock empties every window. */
    public long stride() {
        return Ticks.plus(runtime.history(), lateness);
    }

    /**
     * Takes an edge, and tells the listener what has become of it. After one or several, call {@link #advanceTo}.
     *
     * @param stray whether its transport has seen that it is out of step
     */
    public void offer(SequencedEdge edge, boolean stray) {
        Sequencer sequencer = runtime.sequencer();
        long before = sequencer.clock();
        Admission admission = stray ? sequencer.offerStray(edge) : sequencer.offer(edge);
        if (admission == Admission.ACCEPTED) {
            log.append(edge);
            limit.moved(before, sequencer.clock(), stride(), 1);
        } else if (admission != Admission.DUPLICATE) {
            log.keepAside(edge, before);
            limit.missed(edge.time(), before, stride());
        }
        listener.admitted(edge, admission);
        if (admission != Admission.ACCEPTED && sequencer.verdict() == JumpGuard.Verdict.CONFIRMED) {
            takeDoubted(admission == Admission.AHEAD, sequencer.state().doubted());
        }
    }

    private void takeDoubted(boolean ahead, int count) {
        List<SequencedEdge> doubted = inOrder(log.takeLastAside(count));
        if (ahead) {
            doubted.forEach(edge -> offer(edge, false));
        } else {
            restart(
                    Ticks.minus(doubted.get(0).time(), lateness),
                    log.removeAfter(doubted.get(0).time()),
                    doubted);
        }
    }

    private static List<SequencedEdge> inOrder(List<SequencedEdge> edges) {
        return edges.stream().sorted(SequencedEdge.ORDER).toList();
    }

    /** Moves the clock on, unless it is there already, and drops what need be kept no longer. */
    public void advanceTo(long time) {
        long before = runtime.clock().clock();
        runtime.advanceTo(time);
        long clock = runtime.clock().clock();
        limit.moved(before, clock, stride(), 0);
        limit.settle(clock, stride());
        long oldest = Math.min(limit.oldest(), clock);
        runtime.dropParkedBefore(oldest);
        runtime.expiredAt(oldest).ifPresent(log::dropThrough);
        log.dropAsideThrough(oldestRewind());
    }

    /** The oldest time that {@link #rewind} takes. While the start of the stream may be wrong, that is any. */
    public long oldestRewind() {
        return limit.oldest();
    }

    /** The time to rewind to, if it was a leap of the clock that has made an edge of some time late. */
    public OptionalLong rewindFor(long lateTime) {
        long leap = limit.leapOver(lateTime);
        long clock = runtime.clock().clock();
        // An edge just behind the clock is late in the ordinary way, whatever gap there was before.
        if (leap != RewindLimit.NO_LEAP
                && (Ticks.leaps(lateTime, clock, stride()) || lateTime / 2 - leap / 2 <= clock / 2 - lateTime / 2)) {
            return OptionalLong.of(Math.max(lateTime, Ticks.plus(leap, lateness)));
        }
        boolean afterWrongStart = oldestRewind() == Long.MIN_VALUE && Ticks.leaps(lateTime, clock, stride());
        return afterWrongStart ? OptionalLong.of(lateTime) : OptionalLong.empty();
    }

    /**
     * Sets the edges after a time aside, sets the clock back to it, and matches the edges that were late only because the
     * clock had passed it. The time must be no older than {@link #oldestRewind}.
     */
    public void rewind(long time) {
        long oldest = oldestRewind();
        List<SequencedEdge> newer = log.removeAfter(time);
        long inTime = Math.max(oldest, Ticks.minus(log.newestTime().orElse(Long.MIN_VALUE), lateness));
        restart(time, newer, withoutStrays(time, inOrder(log.takeLate(time, inTime))));
    }

    /** Late edges that are a leap from the others, and near the wrong clock, would only send the clock there again. */
    private List<SequencedEdge> withoutStrays(long time, List<SequencedEdge> late) {
        long previous = time;
        for (int i = 0; i < late.size(); i++) {
            long own = late.get(i).time();
            if (Ticks.leaps(previous, own, stride())
                    && !Ticks.leaps(own, runtime.clock().clock(), stride())) {
                return late.subList(0, i);
            }
            previous = Math.max(previous, own);
        }
        return late;
    }

    private void restart(long wanted, List<SequencedEdge> newer, List<SequencedEdge> recovered) {
        ClockState before = runtime.clock();
        // The edges after the clock still wait, and must not be taken for matched.
        long time = Math.min(wanted, before.clock());
        inOrder(newer).forEach(edge -> listener.admitted(edge, Admission.REWOUND));
        listener.rewound(before.clock(), wanted);
        long clock = recovered.isEmpty()
                ? time
                : Math.min(time, Ticks.minus(recovered.get(0).time(), 1));
        OptionalLong newest = log.newestTime();
        runtime.restartAt(
                new ClockState(
                        clock,
                        newest.isPresent() ? Math.max(clock, newest.getAsLong()) : JumpGuard.NO_TIME,
                        before.position()),
                log);
        limit = new RewindLimit(clock);
        List<SequencedEdge> fresh = recovered.stream()
                .filter(edge -> !runtime.sequencer().isDuplicate(edge))
                .toList();
        given.whileRecovering(fresh, () -> {
            recovered.forEach(edge -> offer(edge, false));
            advanceTo(time);
        });
        limit.closeAt(Math.max(runtime.clock().clock(), runtime.clock().newest()));
    }

    /** What has to be saved besides the log. */
    public List<Fact> facts() {
        List<Fact> facts = runtime.facts();
        facts.add(limit.toFact());
        return facts;
    }
}
