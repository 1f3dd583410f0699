package org.chronomatch.runtime.alert;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.FactStore;
import org.jspecify.annotations.Nullable;

/** The facts that have been put or removed since the last save, for those that are too many to compare each time. */
public final class FactChanges implements FactStore {
    private final Map<Fact.Key, @Nullable Fact> changes = new LinkedHashMap<>();
    private boolean kept;

    /** From now on changes are kept until they are saved. Until then nothing is. */
    public void keep() {
        kept = true;
    }

    public boolean areKept() {
        return kept;
    }

    @Override
    public void put(Fact fact) {
        if (kept) {
            changes.put(fact.key(), fact);
        }
    }

    @Override
    public void remove(Fact.Key key) {
        if (kept) {
            changes.put(key, null);
        }
    }

    public void saveTo(FactStore store) throws IOException {
        for (Iterator<Map.Entry<Fact.Key, @Nullable Fact>> rest =
                        changes.entrySet().iterator();
                rest.hasNext();
                rest.remove()) {
            Map.Entry<Fact.Key, @Nullable Fact> change = rest.next();
            Fact fact = change.getValue();
            if (fact != null) {
                store.put(fact);
            } else {
                store.remove(change.getKey());
            }
        }
    }
}
