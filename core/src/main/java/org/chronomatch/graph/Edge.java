package org.chronomatch.graph;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of a stream: something went from a source to a target at a time. Immutable.
 *
 * <p>Each record is its own edge, so two edges are equal only if they are the same object.
 */
public final class Edge {
    /** It has an id, so that a record is stored as any edge is. Unicode keeps these two codes for a program's own use. */
    private static final Vertex NO_END = Vertex.of("\uFDD0\uFFFF");

    private final Vertex source;
    private final Vertex target;
    private final long time;
    private final long number;
    private final @Nullable String id;
    private final List<String> labels;
    private final Attributes properties;

    private Edge(
            Vertex source,
            Vertex target,
            long time,
            long number,
            @Nullable String id,
            List<String> labels,
            Attributes properties) {
        this.source = source;
        this.target = target;
        this.time = time;
        this.number = number;
        this.id = id;
        this.labels = labels;
        this.properties = properties;
    }

    /** An edge between vertices that have only ids. The time is in ticks of the matcher's {@link TimeScale}. */
    public static Edge of(String source, String target, long time) {
        return of(Vertex.of(source), Vertex.of(target), time);
    }

    /** An edge with no id, labels or properties. The time is in ticks of the matcher's {@link TimeScale}. */
    public static Edge of(Vertex source, Vertex target, long time) {
        return new Edge(requireNonNull(source), requireNonNull(target), time, 0, null, List.of(), Attributes.none());
    }

    /** A record of a log, with no ends. Only a pattern that declares how to draw edges from records can use it. */
    public static Edge ofRecord(long time) {
        return of(NO_END, NO_END, time);
    }

    /** This edge with an id. Ids name edges in results, and need not be unique. */
    public Edge withId(String id) {
        return new Edge(source, target, time, 0, requireNonNull(id), labels, properties);
    }

    /** The same as {@code withId(Long.toString(id))}, without making the string. */
    public Edge withId(long id) {
        return new Edge(source, target, time, id, id == 0 ? "0" : null, labels, properties);
    }

    /** This edge with the given labels in place of its own. */
    public Edge withLabels(List<String> labels) {
        return new Edge(source, target, time, number, id, List.copyOf(labels), properties);
    }

    /** This edge with the given properties in place of its own. */
    public Edge withProperties(Attributes properties) {
        return new Edge(source, target, time, number, id, labels, requireNonNull(properties));
    }

    /** Whether the edge has an id. A matcher gives one that has none its position in the stream, counted from 1. */
    public boolean hasId() {
        return id != null || number != 0;
    }

    /** The id, or the empty string if there is none. */
    public String id() {
        if (id != null) {
            return id;
        }
        return number == 0 ? "" : Long.toString(number);
    }

    /** False for a {@linkplain #ofRecord record}, whose source and target mean nothing. */
    public boolean hasEnds() {
        return !source.equals(NO_END);
    }

    /** Where the edge starts. */
    public Vertex source() {
        return source;
    }

    /** Where the edge ends. */
    public Vertex target() {
        return target;
    }

    /** When it happened, in ticks. */
    public long time() {
        return time;
    }

    /** The labels, which may be none. */
    public List<String> labels() {
        return labels;
    }

    /** The properties. */
    public Attributes properties() {
        return properties;
    }

    @Override
    public String toString() {
        return !hasEnds()
                ? "[" + id() + " at " + time + "]"
                : "(" + source + ")-[" + id() + " at " + time + "]->(" + target + ")";
    }
}
