package org.example;

import java.util.Map;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.StreamMonitor;

/** Runs two rules on edges that come out of order, of which one has an amount that is no number. */
public final class SeveralRules {
    private SeveralRules() {}

    public static void main(String[] args) {
        StreamMonitor monitor = StreamMonitor.builder()
                .rule(Rule.parse("relay", "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10"))
                .rule(Rule.parse("large", "MATCH (a)-[x]->(b) WHERE x.amount > 100 WITHIN 10"))
                .lateness(Span.of(5))
                .listener(event -> System.out.println(
                        event.pattern().name() + " " + event.match().vertices()))
                .skipListener(skip -> System.out.println(skip.rule() + " skips: " + skip.problem()))
                .build();
        monitor.add(Edge.of("bob", "carol", 4).withProperties(Attributes.of(Map.of("amount", 250))));
        monitor.add(Edge.of("alice", "bob", 1).withProperties(Attributes.of(Map.of("amount", "pending"))));
        monitor.finish();
    }
}
