package org.chronomatch.runtime.pipeline;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.graph.Edge;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.state.SequencedEdge;

/** While a rewind matches edges again, keeps back the events that were given the first time. */
final class ReplayDeduplicator implements RuleListener {
    private record Identity(String id, long time) {
        static Identity of(Edge edge) {
            return new Identity(edge.id(), edge.time());
        }
    }

    private final RuleListener next;
    private Set<Identity> recovered = Set.of();
    private boolean recovering;
    private long firstTime;

    ReplayDeduplicator(RuleListener next) {
        this.next = next;
    }

    /** Runs a matching of some edges that are new among others that are not. */
    void whileRecovering(List<SequencedEdge> edges, Runnable matching) {
        recovering = true;
        recovered = edges.stream().map(edge -> Identity.of(edge.edge())).collect(Collectors.toSet());
        firstTime = edges.stream().mapToLong(SequencedEdge::time).min().orElse(Long.MAX_VALUE);
        matching.run();
        recovered = Set.of();
        recovering = false;
    }

    @Override
    public void event(Event event) {
        if (!recovering || !wasGiven(event)) {
            next.event(event);
        }
    }

    /** A new edge may count in a group without being in its evidence, so after the first, a group's events are all given. */
    private boolean wasGiven(Event event) {
        if (!event.hasTrigger() || isRecovered(event.trigger())) {
            return false;
        }
        return event.group().isPresent()
                ? event.trigger().time() <= firstTime
                : event.match().edges().values().stream().noneMatch(this::isRecovered);
    }

    private boolean isRecovered(Edge edge) {
        return recovered.contains(Identity.of(edge));
    }

    @Override
    public void skipped(Skip skip, Edge edge) {
        if (!recovering || isRecovered(edge)) {
            next.skipped(skip, edge);
        }
    }

    @Override
    public void suspended(Rule rule, long clock, long since, String reason) {
        next.suspended(rule, clock, since, reason);
    }

    @Override
    public void peaked(Rule rule, Group group) {
        next.peaked(rule, group);
    }

    @Override
    public void removed(String rule) {
        next.removed(rule);
    }
}
