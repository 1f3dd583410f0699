package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Level;
import org.chronomatch.server.service.Monitoring;
import org.chronomatch.server.service.Problems;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.service.Status;
import org.jspecify.annotations.Nullable;

/** How the service is doing, for people and for load balancers. */
final class StatusRoutes {
    private final Service service;
    private final boolean tokenRequired;

    StatusRoutes(Service service, boolean tokenRequired) {
        this.service = service;
        this.tokenRequired = tokenRequired;
    }

    List<Route> routes() {
        return List.of(
                new Route("GET /status", Role.READERS, this::status),
                new Route("GET /health", Route.OPEN, this::health),
                new Route(
                        "GET /metrics",
                        Role.READERS,
                        request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                                .result(service.scrape().getBytes(UTF_8))),
                new Route(
                        "GET /me",
                        Role.ALL,
                        request -> Replies.json(
                                request,
                                200,
                                new TreeMap<>(Map.of(
                                        "name",
                                        Requests.sender(request),
                                        "role",
                                        Guard.userOf(request).role())))));
    }

    private void status(Context request) {
        Monitoring monitoring = service.reviewed();
        Status status = service.status();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("edges", status.state().position());
        fields.put("waiting", status.waiting());
        fields.put("last_seq", service.events().last());
        fields.put("clock", status.shown(status.state().clock()));
        fields.put("last_change", service.audit().last());
        fields.put("lag_seconds", BigDecimal.valueOf(Math.round(1000 * status.lagSeconds()), 3));
        fields.put("trouble", monitoring.problems().failure().orElse(null));
        fields.put("oldest_rewind", status.shown(status.oldestRewind()));
        fields.put("problems", textsOf(monitoring.problems().present()));
        fields.put(
                "skipped_edges",
                status.rules().stream().mapToLong(RuleStatus::skippedEdges).sum());
        for (Count count : EnumSet.complementOf(EnumSet.of(Count.EDGES))) {
            fields.put(count.field(), monitoring.metrics().total(count));
        }
        for (Level level : EnumSet.complementOf(EnumSet.of(Level.WAITING_EDGES, Level.LAG_SECONDS))) {
            Double value = monitoring.metrics().level(level);
            if (value != null) {
                fields.put(level.field(), value.longValue());
            }
        }
        Replies.json(request, 200, fields);
    }

    private static Map<String, String> textsOf(Map<Problems.Kind, String> problems) {
        Map<String, String> texts = new LinkedHashMap<>();
        problems.forEach((kind, text) -> texts.put(kind.field(), text));
        return texts;
    }

    /** It needs no token, so where there is one it names only the kinds of problem, whose texts may have users' data. */
    private void health(Context request) {
        Map<Problems.Kind, String> problems = service.reviewed().problems().present();
        Optional<Problems.Kind> failure =
                problems.keySet().stream().filter(kind -> kind.failing).findFirst();
        Map<String, @Nullable Object> health = new TreeMap<>();
        health.put("status", failure.isPresent() ? "failing" : problems.isEmpty() ? "ready" : "degraded");
        health.put("token_required", tokenRequired);
        health.put("problems", List.copyOf(textsOf(problems).keySet()));
        failure.ifPresent(kind -> health.put(
                "error",
                tokenRequired && kind != Problems.Kind.STORE ? "GET /status says what is wrong" : problems.get(kind)));
        Replies.json(request, failure.isEmpty() ? 200 : 503, health);
    }
}
