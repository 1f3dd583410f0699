package org.chronomatch.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.Match;
import org.chronomatch.graph.Vertex;
import org.chronomatch.oracle.Oracle.Seen;

/** Puts what the engine gives in the oracle's terms. */
public final class Observed {
    private Observed() {}

    public static Seen seen(Event event, boolean unique) {
        boolean occurs = event.type() == Event.Type.OCCUR;
        if (event.group().isPresent()) {
            Group group = event.group().get();
            if (occurs) {
                group.vertices()
                        .forEach((name, id) ->
                                assertThat(event.match().vertex(name).id()).isEqualTo(id));
                assertThat(event.expires()).isGreaterThan(event.time());
            }
            return new Seen(event.time(), occurs, 0, group.vertices().values() + " count " + group.count());
        }
        int last = event.match().edges().values().stream()
                .mapToInt(edge -> Integer.parseInt(edge.id()))
                .max()
                .orElseThrow();
        return new Seen(event.time(), occurs, occurs ? last : 0, describe(event.match(), unique));
    }

    public static String describe(Match match, boolean asSet) {
        Map<String, List<Integer>> hops = new LinkedHashMap<>();
        match.edges()
                .forEach((name, edge) -> hops.computeIfAbsent(name.substring(0, 2), key -> new ArrayList<>())
                        .add(Integer.valueOf(edge.id())));
        return Oracle.describe(
                match.vertices().values().stream().map(Vertex::id).toList(), List.copyOf(hops.values()), asSet);
    }
}
