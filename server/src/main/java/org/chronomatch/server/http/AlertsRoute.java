package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.runtime.alert.OpenAlert;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.service.OpenGroup;
import org.chronomatch.server.service.Service;

/** Serves the groups that are open now: the most severe first, and among those the newest. */
final class AlertsRoute {
    private static final int DEFAULT_EVIDENCE = 1000;
    private static final int MAX_EVIDENCE = 100_000;

    /** So many are looked at in one turn, so that edges are matched in between. */
    private static final int GROUPS_A_TURN = 200;

    private final Service service;

    AlertsRoute(Service service) {
        this.service = service;
    }

    Route route() {
        return new Route(
                "GET /alerts",
                Role.READERS,
                Stream.concat(EventFilter.PARAMETERS.stream(), Stream.of("key", "limit", "evidence"))
                        .toList(),
                this::serve);
    }

    private void serve(Context request) {
        QueryParameters query = Requests.query(request);
        TimeText times = service.status().times();
        EventFilter filter = new EventFilter(query, times.scale());
        List<String> keys = query.all("key");
        long limit = query.number("limit", Long.MAX_VALUE);
        int evidence = (int) Math.min(
                MAX_EVIDENCE, query.number("evidence", service.evidence() > 0 ? service.evidence() : DEFAULT_EVIDENCE));
        List<OpenGroup> open = service.openGroups().stream()
                .filter(group -> filter.admits(group.rule())
                        && (keys.isEmpty() || keys.equals(group.keys()))
                        && filter.admitsTime(times.format(group.since())))
                .sorted(OpenGroup.MOST_URGENT_FIRST)
                .toList();
        request.contentType("application/x-ndjson");
        try {
            OutputStream out = new BufferedOutputStream(request.res().getOutputStream());
            write(open, filter, limit, evidence, new JsonEvents(times), out);
            out.flush();
        } catch (IOException clientLeft) {
            // Nothing was changed.
        }
    }

    private void write(
            List<OpenGroup> open, EventFilter filter, long limit, int evidence, JsonEvents json, OutputStream out)
            throws IOException {
        int searched = filter.looksAtEdges() ? MAX_EVIDENCE : evidence;
        long left = limit;
        for (int from = 0; from < open.size() && left > 0; from += GROUPS_A_TURN) {
            List<OpenGroup> turn = open.subList(from, Math.min(open.size(), from + GROUPS_A_TURN));
            Map<OpenGroup, OpenGroup.Described> alerts = service.describe(turn, searched);
            for (OpenGroup group : turn) {
                OpenGroup.Described found = alerts.get(group);
                if (found == null || left == 0) {
                    continue;
                }
                OpenAlert alert = found.alert();
                IntFunction<String> withEvidence = edges -> JsonTree.extend(
                        json.openGroup(group.rule(), alert.group(), alert.since(), alert.peak(), edges), found.ids());
                String text = withEvidence.apply(searched);
                if (filter.passes(text)) {
                    String shown = searched == evidence ? text : withEvidence.apply(evidence);
                    out.write((shown + "\n").getBytes(UTF_8));
                    left--;
                }
            }
        }
    }
}
