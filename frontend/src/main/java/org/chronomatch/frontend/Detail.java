package org.chronomatch.frontend;

import java.io.Serializable;
import org.chronomatch.Event;
import org.chronomatch.runtime.match.MatchSettings;

/**
 * What a run tells beyond bare occurrences.
 *
 * @param evidence how many edges the event of a group has as evidence, or 0
 * @param observed whether an {@link Observer} watches, which hears how each group ends even if that is not written
 */
public record Detail(boolean expirations, int evidence, boolean observed) implements Serializable {
    public static final Detail PLAIN = new Detail(false, 0, false);

    public MatchSettings.Groups groups() {
        return new MatchSettings.Groups(evidence, observed, false);
    }

    public boolean writes(Event.Type type) {
        return expirations || type != Event.Type.EXPIRE;
    }
}
