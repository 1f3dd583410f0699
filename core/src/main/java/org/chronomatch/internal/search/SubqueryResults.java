package org.chronomatch.internal.search;

import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Works out the subqueries of a plan, for the conditions and values that read them. */
public interface SubqueryResults {
    /** For a plan that has none. */
    SubqueryResults NONE = (number, match) -> {
        throw new IllegalStateException("the plan has no subqueries");
    };

    /**
     * The result of one for a whole match, or for the match that a search of another subquery extends. It is too small if the engine
     * has been stopped.
     */
    @Nullable
    Value resultFor(int number, PartialMatch match);
}
