package org.chronomatch.runtime.state;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Remembers what a store holds of some facts, so that only what has changed is written. It leaves those of alerts alone. */
public final class SavedFacts {
    private Map<Fact.Key, Fact> saved;

    public SavedFacts(List<Fact> stored) {
        saved = byKey(
                stored.stream().filter(fact -> !fact.key().kind().isOfAlerts()).toList());
    }

    /** Makes the store hold just these in place of those that it had. */
    public void replaceWith(List<Fact> present, FactStore store) throws IOException {
        Map<Fact.Key, Fact> wanted = byKey(present);
        for (Fact.Key key : saved.keySet()) {
            if (!wanted.containsKey(key)) {
                store.remove(key);
            }
        }
        for (Fact fact : present) {
            if (!fact.equals(saved.get(fact.key()))) {
                store.put(fact);
            }
        }
        saved = wanted;
    }

    private static Map<Fact.Key, Fact> byKey(List<Fact> facts) {
        Map<Fact.Key, Fact> byKey = new HashMap<>();
        for (Fact fact : facts) {
            byKey.put(fact.key(), fact);
        }
        return byKey;
    }
}
