package org.chronomatch.runtime.match;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.chronomatch.Event;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/**
 * One rule's rows of a batch, how far it has come, and the events that it holds. It runs on the calling thread or on a helper. The
 * calling thread touches a helper's turn only while that is {@linkplain #awaitHalt halted}.
 */
final class RuleTurn {
    /** An event that waits for its place in the order. */
    record Held(EventPlace place, Event event) implements Comparable<Held> {
        @Override
        public int compareTo(Held other) {
            return place.compareTo(other.place);
        }
    }

    /** A helper has paused at a place until it is told to go on. With no place, it has ended the turn. */
    private record Halt(
            @Nullable EventPlace place, @Nullable Throwable failure, CompletableFuture<Boolean> goesOn) {}

    private final RunningRule rule;
    private final int rank;
    private final boolean reportsExpiries;
    private final int maxHeld;
    private final Consumer<EventPlace> whenFull;
    private final List<Held> found = new ArrayList<>();
    private EdgeBatch batch = EdgeBatch.empty();
    private final BitSet rows = new BitSet();

    // The first row that it has not taken, and the first that may still cause an event.
    private int taken;
    private int trigger;

    private long serial;
    private int heldCount;
    private boolean isSearching;
    private volatile CompletableFuture<Halt> nextHalt = new CompletableFuture<>();
    private @Nullable Halt halt;
    private volatile boolean isAbandoned;

    /** Whether the calling thread has taken it. */
    boolean isOwn;

    /** How long it has taken in the last batch. */
    long nanos;

    /** @param whenFull is told, from inside a search on the calling thread, that the turn holds too many events */
    RuleTurn(RunningRule rule, int rank, boolean reportsExpiries, int maxHeld, Consumer<EventPlace> whenFull) {
        this.rule = rule;
        this.rank = rank;
        this.reportsExpiries = reportsExpiries;
        this.maxHeld = maxHeld;
        this.whenFull = whenFull;
    }

    void give(int row) {
        rows.set(row);
    }

    /** Starts on the rows that it has been given; false if there is nothing to do. */
    boolean begin(EdgeBatch batch) {
        this.batch = batch;
        taken = 0;
        trigger = 0;
        halt = null;
        nextHalt = new CompletableFuture<>();
        isOwn = rows.isEmpty() && !reportsExpiries;
        return !isOwn;
    }

    /** Lets go of the batch. */
    void end() {
        batch = EdgeBatch.empty();
        rows.clear();
    }

    /** Takes the rows and the expiries that come before a place, unless it is in the middle of that already. */
    void runUpTo(EventPlace place) {
        if (isSearching) {
            return;
        }
        long started = System.nanoTime();
        int from = taken;
        int[] due = takeRowsBefore(place);
        isSearching = true;
        rule.divertEventsTo(this::hold);
        if (due.length > 0) {
            rule.addAll(batch.select(from, due));
        }
        if (reportsExpiries) {
            rule.expireThrough(place.follows(place.time(), EventPlace.EXPIRY, rank) ? place.time() : place.time() - 1);
        }
        rule.divertEventsTo(null);
        isSearching = false;
        nanos = System.nanoTime() - started;
    }

    private int[] takeRowsBefore(EventPlace place) {
        int[] due = new int[0];
        int count = 0;
        for (int row = rows.nextSetBit(taken);
                row >= 0 && place.follows(batch.time(row), row, rank);
                row = rows.nextSetBit(taken)) {
            due = count < due.length ? due : Arrays.copyOf(due, 4 * count + 16);
            due[count++] = row;
            taken = row + 1;
        }
        return Arrays.copyOf(due, count);
    }

    /** Runs the whole turn, on a helper. */
    void runAside(EventPlace end) {
        Throwable failure = Workers.failureOf(() -> runUpTo(end));
        nextHalt.complete(new Halt(null, failure, new CompletableFuture<>()));
    }

    private void hold(Event event) {
        EventPlace place = switch (Phase.of(event)) {
            case EXPIRY -> new EventPlace(event.time().longValueExact(), EventPlace.EXPIRY, rank, serial++);
            case DECISION -> new EventPlace(event.time().longValueExact(), EventPlace.DECISION, rank, serial++);
            case ARRIVAL -> placeOfTrigger(event.trigger());
        };
        found.add(new Held(place, event));
        if (++heldCount >= maxHeld) {
            if (isOwn) {
                whenFull.accept(place);
            } else {
                pauseAt(place);
            }
        }
    }

    private void pauseAt(EventPlace place) {
        Halt pause = new Halt(place, null, new CompletableFuture<>());
        nextHalt.complete(pause);
        if (isAbandoned || !Workers.await(pause.goesOn())) {
            rule.stop();
        }
    }

    private EventPlace placeOfTrigger(Edge edge) {
        trigger = rows.nextSetBit(trigger);
        while (batch.time(trigger) < edge.time() || !isFrom(batch.get(trigger), edge)) {
            trigger = rows.nextSetBit(trigger + 1);
        }
        return new EventPlace(edge.time(), trigger, rank, serial++);
    }

    @SuppressWarnings("ReferenceEquality") // each record is its own edge
    private boolean isFrom(Edge record, Edge edge) {
        return record == edge
                || (!rule.rule().pattern().declarations().isEmpty()
                        && record.id().equals(edge.id()));
    }

    /** Waits until its helper has paused, and returns where; null if the turn is over. */
    @Nullable
    EventPlace awaitHalt() {
        halt = halt != null ? halt : Workers.await(nextHalt);
        Workers.rethrow(halt.failure());
        return halt.place();
    }

    /** Lets its helper go on from a pause. */
    void resume() {
        Halt pause = requireNonNull(halt);
        halt = null;
        nextHalt = new CompletableFuture<>();
        pause.goesOn().complete(true);
    }

    /** Makes sure that its helper does not wait for ever, after a failure. */
    void abandon() {
        isAbandoned = true;
        Halt pause = nextHalt.getNow(null);
        if (pause != null) {
            pause.goesOn().complete(false);
        }
    }

    /** Hands over the events that it has found. They count as held until they are {@linkplain #deliver delivered}. */
    void moveEventsTo(Collection<Held> all) {
        if (!found.isEmpty()) {
            all.addAll(found);
            found.clear();
        }
    }

    void deliver(Event event) {
        heldCount--;
        rule.listener().event(event);
    }
}
