package org.chronomatch.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.oracle.Oracle.Seen;

/** Puts what the engine gives in the oracle's terms. */
public final class Observed {
    private Observed() {}

    public static Seen seen(Event event, boolean unique) {
        boolean occurs = event.type() != Event.Type.EXPIRE;
        boolean declared = !event.pattern().declarations().isEmpty();
        int arrival = event.hasTrigger() ? idOf(event.trigger(), declared) : occurs ? Oracle.DECISION : Oracle.EXPIRY;
        String returned = event.values().isEmpty() ? "" : " " + event.values().values();
        if (event.group().isEmpty()) {
            return new Seen(event.time(), occurs, arrival, describe(event, unique) + returned);
        }
        Group group = event.group().get();
        if (occurs) {
            group.vertices()
                    .forEach((name, id) ->
                            assertThat(event.match().vertex(name).id()).isEqualTo(id));
            assertThat(event.expires()).isGreaterThan(event.time());
        }
        return new Seen(
                event.time(),
                occurs,
                arrival,
                (event.type() == Event.Type.UPDATE ? "update " : "")
                        + group.keys().values() + " count " + group.count() + returned
                        + (group.peak().isEmpty()
                                ? ""
                                : occurs
                                        ? evidenceOf(group, declared)
                                        : " peak " + group.peak().getAsLong()));
    }

    private static String evidenceOf(Group group, boolean declared) {
        return " " + group.evidence().stream().map(edge -> idOf(edge, declared)).toList()
                + (group.isEvidenceCapped() ? " capped" : "");
    }

    private static int idOf(Edge edge, boolean declared) {
        int id = Integer.parseInt(edge.id());
        return declared ? 2 * id + (edge.labels().contains("t1") ? 1 : 0) : id;
    }

    public static String describe(Event event, boolean asSet) {
        Map<String, List<Integer>> hops = new LinkedHashMap<>();
        event.match()
                .edges()
                .forEach((name, edge) -> hops.computeIfAbsent(name.substring(0, 2), key -> new ArrayList<>())
                        .add(idOf(edge, !event.pattern().declarations().isEmpty())));
        return Oracle.describe(
                event.match().vertices().values().stream().map(Vertex::id).toList(), List.copyOf(hops.values()), asSet);
    }
}
