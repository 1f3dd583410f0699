package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.chronomatch.server.cases.CaseChange;
import org.chronomatch.server.cases.CaseSearch;
import org.chronomatch.server.cases.CaseText;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.StoredCase;
import org.chronomatch.text.Texts;

/** The routes that find and change cases. */
final class CaseRoutes {
    private static final int DEFAULT_LIMIT = 1000;

    private final Service service;
    private final Bodies bodies;

    CaseRoutes(Service service, Bodies bodies) {
        this.service = service;
        this.bodies = bodies;
    }

    List<Route> routes() {
        return List.of(
                new Route(
                        "GET /cases",
                        Role.READERS,
                        Stream.concat(CaseSearch.PARAMETERS.stream(), Stream.of("limit", "brief"))
                                .toList(),
                        this::list),
                new Route("GET /cases/{alert}", Role.READERS, this::get),
                new Route("PATCH /cases/{alert}", Role.ANALYSTS, this::change));
    }

    private void list(Context request) {
        QueryParameters query = Requests.query(request);
        AtomicLong left = new AtomicLong(query.number("limit", DEFAULT_LIMIT));
        boolean isBrief = query.flag("brief", false);
        CaseSearch search =
                new CaseSearch(service.cases(), query, service.status().times().scale());
        Replies.lines(request, () -> {
            CaseText next = left.getAndDecrement() > 0 ? search.next() : null;
            return next == null ? null : next.toJson(isBrief);
        });
    }

    private static long alertOf(Context request) {
        String alert = request.pathParam("alert");
        if (!alert.matches("[0-9]{1,18}")) {
            throw new Refusal(
                    404, "there is no case " + Texts.quote(alert) + "; a case is named by the seq of its occur event");
        }
        return Long.parseLong(alert);
    }

    private void get(Context request) {
        long alert = alertOf(request);
        reply(request, service.cases().get(alert).orElseThrow(() -> CaseSearch.noSuchCase(alert)));
    }

    private void change(Context request) {
        reply(
                request,
                service.changeCase(
                        alertOf(request),
                        new CaseChange(bodies.text(request)),
                        Requests.precondition(request),
                        Requests.sender(request)));
    }

    private static void reply(Context request, StoredCase stored) {
        request.header("ETag", Precondition.tagOf(stored.triage().changes()));
        Replies.send(request, 200, new CaseText(stored).toJson(false));
    }
}
