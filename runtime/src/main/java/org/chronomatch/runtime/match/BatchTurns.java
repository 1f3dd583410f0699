package org.chronomatch.runtime.match;

import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.chronomatch.Event;
import org.chronomatch.graph.Edge;

/**
 * Lets each rule take its share of a batch in one go, which keeps its window in the cache and lets threads share its
 * searches. The events are held, and then delivered just as if the rules had taken turns at every edge.
 *
 * <p>A rule may find any number of matches in one batch. When it holds too many, the others are brought up to its place
 * from inside its search, and all that is due by then is delivered.
 */
final class BatchTurns {
    /** What stands for the edge of an expiry and of a decision, which in that order come before any edge of their time. */
    private static final int EXPIRY = -2;

    private static final int DECISION = -1;

    /** Each such turn runs on the stack of the one before. Past this depth, a rule just holds what it finds in the batch. */
    private static final int MAX_NESTED_TURNS = 16;

    /** A place in the order of events. */
    private record Place(long time, int edge, int rank, long serial) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            int order = Long.compare(time, other.time);
            order = order != 0 ? order : Integer.compare(edge, other.edge);
            order = order != 0 ? order : Integer.compare(rank, other.rank);
            return order != 0 ? order : Long.compare(serial, other.serial);
        }
    }

    private record Held(Place place, Event event) implements Comparable<Held> {
        @Override
        public int compareTo(Held other) {
            return place.compareTo(other.place);
        }
    }

    private final Share[] shares;
    private final int maxHeld;
    private final boolean reportsExpiries;
    private final PriorityQueue<Held> held = new PriorityQueue<>();
    private long serial;
    private int nestedTurns;
    /** Up to where events are being delivered. A rule that is brought up to an expiry may already decide past that. */
    private Place limit = new Place(0, 0, 0, 0);

    /** @param maxHeld how many events one rule may hold */
    BatchTurns(List<RunningRule> rules, boolean reportsExpiries, int maxHeld) {
        this.reportsExpiries = reportsExpiries;
        this.maxHeld = maxHeld;
        shares = new Share[rules.size()];
        for (int rank = 0; rank < shares.length; rank++) {
            shares[rank] = new Share(rules.get(rank), rank);
        }
    }

    /** Gives a rule the edge at an index of the batch. */
    void give(int rank, Edge edge, int index) {
        Share share = shares[rank];
        if (share.size == share.edges.length) {
            share.edges = Arrays.copyOf(share.edges, 2 * share.size + 1);
            share.indexes = Arrays.copyOf(share.indexes, share.edges.length);
        }
        share.edges[share.size] = edge;
        share.indexes[share.size++] = index;
    }

    /** Runs the batch that has been given out, up to the time of its last edge. */
    void run(long lastTime) {
        deliverThrough(new Place(lastTime, Integer.MAX_VALUE, 0, 0));
        for (Share share : shares) {
            Arrays.fill(share.edges, 0, share.size, null);
            share.size = 0;
            share.taken = 0;
            share.trigger = 0;
        }
    }

    private void deliverThrough(Place last) {
        Place outerLimit = limit;
        limit = last;
        for (Share share : shares) {
            if (!share.searching) {
                share.runUpTo(last);
            }
        }
        while (!held.isEmpty() && held.element().place().compareTo(last) <= 0) {
            Held next = held.remove();
            Share share = shares[next.place().rank()];
            share.heldCount--;
            share.rule.listener().event(next.event());
        }
        limit = outerLimit;
    }

    /** One rule's edges in the batch, and how far it has come. */
    private final class Share implements Consumer<Event> {
        final RunningRule rule;
        final int rank;
        Edge[] edges = new Edge[0];
        int[] indexes = new int[0];
        int size;
        int taken;
        int trigger;
        int heldCount;
        boolean searching;

        Share(RunningRule rule, int rank) {
            this.rule = rule;
            this.rank = rank;
        }

        void runUpTo(Place place) {
            int first = taken;
            while (taken < size && isBefore(edges[taken].time(), indexes[taken], place)) {
                taken++;
            }
            searching = true;
            rule.divertEventsTo(this);
            if (taken > first) {
                rule.addAll(Arrays.asList(edges).subList(first, taken));
            }
            if (reportsExpiries) {
                rule.expireThrough(isBefore(place.time(), EXPIRY, place) ? place.time() : place.time() - 1);
            }
            rule.divertEventsTo(null);
            searching = false;
        }

        private boolean isBefore(long time, int edge, Place place) {
            return time != place.time()
                    ? time < place.time()
                    : edge != place.edge() ? edge < place.edge() : rank < place.rank();
        }

        @Override
        public void accept(Event event) {
            Place place = switch (Phase.of(event)) {
                case EXPIRY -> new Place(event.time().longValueExact(), EXPIRY, rank, serial++);
                case DECISION -> new Place(event.time().longValueExact(), DECISION, rank, serial++);
                case ARRIVAL -> placeOfTrigger(event.trigger());
            };
            held.add(new Held(place, event));
            if (++heldCount >= maxHeld && nestedTurns < MAX_NESTED_TURNS && place.compareTo(limit) <= 0) {
                nestedTurns++;
                deliverThrough(place);
                nestedTurns--;
            }
        }

        @SuppressWarnings("ReferenceEquality") // each record is its own edge
        private Place placeOfTrigger(Edge edge) {
            while (edges[trigger] != edge && !isDrawnFrom(edges[trigger], edge)) {
                trigger++;
            }
            return new Place(edge.time(), indexes[trigger], rank, serial++);
        }

        private boolean isDrawnFrom(Edge record, Edge edge) {
            return !rule.rule().pattern().declarations().isEmpty()
                    && record.time() == edge.time()
                    && record.id().equals(edge.id());
        }
    }
}
