package org.chronomatch.internal.plan;

/** Where the engine tests a condition. */
public enum Placement {
    /** On one edge or its ends, once, as the edge arrives. */
    ON_ARRIVAL("On arrival"),
    /** As a range of time, in the search. */
    TIME_RANGE("Time ranges"),
    /** In the search, where at a busy vertex an index gives the edges that may pass it. */
    LOOKED_UP("Looked up"),
    /** In the search, on every candidate, as soon as all its edges are mapped. */
    IN_SEARCH("In the search"),
    /** Inside NOT EXISTS but on the match alone, before any inner edge is sought. */
    ON_MATCH("On the match");

    private final String title;

    Placement(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
