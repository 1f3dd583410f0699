package org.chronomatch.flink;

import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.chronomatch.Event;
import org.chronomatch.flink.cell.VersionedType;

/**
 * An event in a Flink stream. Its timestamp there is its time.
 *
 * @param time in ticks, or the last {@code long} if it is past that
 * @param vertices the ids of the match's vertices by name, or for a grouped pattern the keys of the group
 * @param text the whole event as the command line prints it, which by default is JSON
 */
public record MatchEvent(Event.Type type, String pattern, long time, Map<String, String> vertices, String text) {
    /** For {@code returns(...)}, so that Flink needs no Kryo. */
    public static TypeInformation<MatchEvent> typeInformation() {
        return new VersionedType<>(MatchEvent.class, new MatchEventSerializer());
    }
}
