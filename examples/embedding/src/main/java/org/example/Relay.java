package org.example;

import org.chronomatch.Event;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Edge;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.TemporalPattern;

/** Prints who reached whom through a go-between. */
public final class Relay {
    private Relay() {}

    public static void main(String[] args) {
        TemporalPattern relay = Patterns.parse("MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10");
        StreamMatcher matcher =
                StreamMatcher.builder(relay).listener(Relay::print).build();
        matcher.add(Edge.of("alice", "bob", 1));
        matcher.add(Edge.of("bob", "carol", 4));
    }

    private static void print(Event event) {
        System.out.println(
                event.match().vertex("a") + " reached " + event.match().vertex("c"));
    }
}
