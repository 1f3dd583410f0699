package org.example;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.StreamMonitor;

/** Raises one alert for an account that collects a large sum, on a stream whose times are in milliseconds. */
public final class FanIn {
    private static final String RULE = """
            MATCH (sender)-[p]->(account) WITHIN 1 minute
            GROUP BY account HAVING sum(p.amount) >= 1000 RETURN sum(p.amount) AS total
            """;

    private FanIn() {}

    public static void main(String[] args) {
        StreamMonitor monitor = StreamMonitor.builder()
                .rule(Rule.parse("fan-in", RULE))
                .timeScale(TimeScale.of(TimeUnit.MILLISECONDS))
                .evidence(100)
                .listener(FanIn::print)
                .build();
        monitor.add(payment("ann", 1_767_225_600_000L, 400));
        monitor.add(payment("bob", 1_767_225_630_000L, 700));
        monitor.finish();
    }

    private static Edge payment(String sender, long millis, int amount) {
        return Edge.of(sender, "mia", millis).withProperties(Attributes.of(Map.of("amount", amount)));
    }

    private static void print(Event event) {
        Group group = event.group().orElseThrow();
        int payments = group.evidence().size();
        System.out.println(group.keys() + " got " + event.values() + " in " + payments + " payments");
    }
}
