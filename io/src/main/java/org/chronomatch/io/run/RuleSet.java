package org.chronomatch.io.run;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Edge;

/** Several matchers on one stream, with their events in one order of time. */
public final class RuleSet {
    private final List<StreamMatcher> matchers;
    private final boolean interleaves;

    /** @param listened whether events are delivered; bare counts need no order among them */
    public RuleSet(List<StreamMatcher> matchers, boolean listened) {
        this.matchers = List.copyOf(matchers);
        interleaves = listened && matchers.size() > 1;
    }

    public List<StreamMatcher> matchers() {
        return matchers;
    }

    public void addAll(List<Edge> edges) {
        if (!interleaves) {
            for (StreamMatcher matcher : matchers) {
                matcher.addAll(edges);
            }
            return;
        }
        for (Edge edge : edges) {
            expireUntil(edge.time());
            for (StreamMatcher matcher : matchers) {
                matcher.add(edge);
            }
        }
    }

    /** Lets whichever matcher has the next expiry go on, until the next is after a time. */
    public void expireUntil(long time) {
        while (true) {
            StreamMatcher first = null;
            long firstExpiry = time;
            for (StreamMatcher matcher : matchers) {
                OptionalLong expiry = matcher.nextExpiry();
                if (expiry.isPresent()
                        && (expiry.getAsLong() < firstExpiry || (first == null && expiry.getAsLong() == time))) {
                    first = matcher;
                    firstExpiry = expiry.getAsLong();
                }
            }
            if (first == null) {
                return;
            }
            first.advanceTo(firstExpiry);
        }
    }

    public void finish() {
        if (interleaves) {
            expireUntil(Long.MAX_VALUE);
        }
        for (StreamMatcher matcher : matchers) {
            matcher.finish();
        }
    }

    /** Any thread may call this. */
    public void stop() {
        for (StreamMatcher matcher : matchers) {
            matcher.stop();
        }
    }

    public BigInteger occurrences() {
        BigInteger sum = BigInteger.ZERO;
        for (StreamMatcher matcher : matchers) {
            sum = sum.add(matcher.occurrences());
        }
        return sum;
    }
}
