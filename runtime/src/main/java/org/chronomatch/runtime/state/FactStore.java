package org.chronomatch.runtime.state;

import java.io.IOException;

/** Where a front end keeps {@link Fact}s. It commits them together with the edges that led to them. */
public interface FactStore {
    /** Adds a fact, or replaces the one with its key. */
    void put(Fact fact) throws IOException;

    void remove(Fact.Key key) throws IOException;
}
