package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.report.RuleCard;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.service.RuleEditor;
import org.chronomatch.server.service.RuleOutcome;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.service.Status;
import org.chronomatch.server.store.CaseReader;
import org.jspecify.annotations.Nullable;

/** The routes that show, change and try rules. */
final class RuleRoutes {
    private static final List<String> REPLAY = List.of("replay");
    private static final int DEFAULT_SAMPLE = 20;
    private static final int MAX_SAMPLE = 1000;

    private final Service service;
    private final Bodies bodies;

    RuleRoutes(Service service, Bodies bodies) {
        this.service = service;
        this.bodies = bodies;
    }

    List<Route> routes() {
        return List.of(
                new Route("GET /rules", Role.READERS, this::list),
                new Route("GET /rules/{name}", Role.READERS, this::get),
                new Route("PUT /rules/{name}", Role.ADMINS, REPLAY, this::put),
                new Route("DELETE /rules/{name}", Role.ADMINS, this::delete),
                new Route("POST /rules/{name}/resume", Role.ADMINS, REPLAY, this::resume),
                new Route("GET /rules/{name}/versions", Role.READERS, this::versions),
                new Route("POST /backtest", Role.READERS, List.of("name", "limit"), this::backtest));
    }

    private void list(Context request) {
        Status status = service.status();
        Replies.json(
                request,
                200,
                status.rules().stream().map(rule -> describe(rule, status)).toList());
    }

    private Map<String, @Nullable Object> describe(RuleStatus rule, Status status) {
        String name = rule.rule().name();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("name", name);
        fields.put("version", status.versions().get(name));
        fields.put("state", rule.suspension() == null ? "active" : "suspended");
        fields.put("reason", rule.suspension());
        fields.put("warnings", status.warnings().getOrDefault(name, List.of()));
        fields.put("window_edges", rule.windowEdges());
        fields.put("skipped_edges", rule.skippedEdges());
        Map<String, Integer> missing = new TreeMap<>();
        rule.rule().parameters().keysWithoutRow().forEach((table, keys) -> missing.put(table, keys.size()));
        fields.put("keys_without_row", missing);
        CaseReader.Verdicts verdicts = service.cases().verdictsOf(name);
        fields.put("verdicts", verdicts.all());
        fields.put("false_share", verdicts.all() == 0 ? null : (double) verdicts.falseOnes() / verdicts.all());
        fields.put("text", rule.rule().text());
        fields.putAll(RuleCard.notesOf(rule.rule().pattern()));
        return fields;
    }

    /** The rule that a request names. The reply gets its version as a tag. */
    private static RuleStatus named(Context request, Status status) {
        String name = request.pathParam("name");
        RuleStatus found = status.rules().stream()
                .filter(rule -> rule.rule().name().equals(name))
                .findFirst()
                .orElseThrow(() -> RuleEditor.noSuchRule(name));
        request.header("ETag", Precondition.tagOf(status.versions().getOrDefault(name, 0L)));
        return found;
    }

    private void get(Context request) {
        request.contentType("text/plain; charset=utf-8")
                .result(named(request, service.status()).rule().text().getBytes(UTF_8));
    }

    private boolean wantsReplay(Context request) {
        return Requests.query(request).flag("replay", service.replaysByDefault());
    }

    private void put(Context request) {
        reply(
                request,
                service.rules()
                        .put(
                                request.pathParam("name"),
                                bodies.text(request),
                                wantsReplay(request),
                                Requests.precondition(request),
                                Requests.sender(request)));
    }

    private void resume(Context request) {
        reply(
                request,
                service.rules().resume(request.pathParam("name"), wantsReplay(request), Requests.sender(request)));
    }

    private void reply(Context request, RuleOutcome outcome) {
        Status status = service.status();
        Map<String, @Nullable Object> fields = describe(named(request, status), status);
        fields.putAll(describe(outcome, status));
        Replies.json(request, outcome.wasThere() ? 200 : 201, fields);
    }

    static Map<String, @Nullable Object> describe(RuleOutcome outcome, Status status) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("name", outcome.rule());
        fields.put("version", status.versions().get(outcome.rule()));
        fields.put("warnings", outcome.warning().isEmpty() ? List.of() : List.of(outcome.warning()));
        fields.put("ended_alerts", outcome.alerts().ended());
        RuleOutcome.Replayed replayed = outcome.replay();
        if (replayed != null) {
            fields.put("opened_alerts", outcome.alerts().opened());
            Map<String, @Nullable Object> replay = new LinkedHashMap<>();
            replay.put("edges", replayed.edges());
            replay.put("from", status.shown(replayed.from()));
            replay.put("complete", replayed.isComplete());
            fields.put("replay", replay);
        }
        return fields;
    }

    private void delete(Context request) {
        service.rules().remove(request.pathParam("name"), Requests.precondition(request), Requests.sender(request));
        request.status(204);
    }

    private void versions(Context request) {
        Deque<String> versions = new ArrayDeque<>(service.rules().versionsOf(request.pathParam("name")));
        if (versions.isEmpty()) {
            throw RuleEditor.noSuchRule(request.pathParam("name"));
        }
        Replies.lines(request, versions::poll);
    }

    private void backtest(Context request) {
        QueryParameters query = Requests.query(request);
        String name = query.all("name").stream()
                .filter(given -> !given.isEmpty())
                .findFirst()
                .orElse("backtest");
        Replies.json(
                request,
                200,
                service.backtests()
                        .run(name, bodies.text(request), Math.min(MAX_SAMPLE, query.number("limit", DEFAULT_SAMPLE))));
    }
}
