package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.Journal;

/** Serves a journal as pages of JSON Lines, or as server-sent events. No lock is held while a client is written to. */
final class JournalRoute {
    private static final int DEFAULT_LIMIT = 1000;
    private static final int MAX_FOLLOWERS = 64;
    private static final Duration HEARTBEAT = Duration.ofSeconds(1);

    private final Journal journal;
    private final Service service;
    private final BooleanSupplier closing;
    private final Semaphore followers = new Semaphore(MAX_FOLLOWERS);

    JournalRoute(Journal journal, Service service, BooleanSupplier closing) {
        this.service = service;
        this.journal = journal;
        this.closing = closing;
    }

    Route at(String path) {
        return new Route(
                "GET " + path,
                Role.READERS,
                Stream.concat(EventFilter.PARAMETERS.stream(), Stream.of("after", "before", "limit", "order"))
                        .toList(),
                this::serve);
    }

    private void serve(Context request) throws InterruptedException {
        QueryParameters query = Requests.query(request);
        EventFilter filter = new EventFilter(query, service.status().times().scale());
        String resumed = request.header("Last-Event-ID");
        String given = resumed != null ? resumed : request.queryParam("after");
        long after = given != null ? QueryParameters.parse("after", given) : oldestKept() - 1;
        if (after > journal.last()) {
            throw new Refusal(
                    400,
                    "after is " + after + ", but the last seq is " + journal.last()
                            + "; if the state is new or restored, start again from an earlier one");
        }
        long limit = query.number("limit", DEFAULT_LIMIT);
        long before = query.number("before", Long.MAX_VALUE);
        boolean backwards = query.choices("order", List.of("oldest", "newest")).contains("newest");
        boolean follows =
                Objects.requireNonNullElse(request.header("Accept"), "").contains("text/event-stream");
        List<Journal.Entry> first =
                backwards && !follows ? journal.readBackwards(before, DEFAULT_LIMIT) : page(after, DEFAULT_LIMIT);
        try {
            if (follows) {
                follow(request, after, filter);
            } else {
                list(request, first, new Range(after, before, limit, backwards), filter);
            }
        } catch (IOException clientLeft) {
            // It resumes from the last seq that it got.
        }
    }

    private long oldestKept() {
        return journal.read(0, 1).stream()
                .mapToLong(Journal.Entry::seq)
                .findFirst()
                .orElse(1);
    }

    private List<Journal.Entry> page(long after, long limit) {
        List<Journal.Entry> page = journal.read(after, limit);
        if (!page.isEmpty() && page.get(0).seq() != after + 1) {
            throw new Refusal(
                    410,
                    "those up to seq " + (page.get(0).seq() - 1) + " are no longer kept; go on with after="
                            + (page.get(0).seq() - 1) + ", and read sooner or raise --keep-events");
        }
        return page;
    }

    /** Up to so many records between two numbers. */
    private record Range(long after, long before, long limit, boolean backwards) {}

    /** If retention overtakes the reader on the way, the answer just ends, and the next request is told. */
    private void list(Context request, List<Journal.Entry> first, Range range, EventFilter filter) throws IOException {
        request.contentType("application/x-ndjson");
        OutputStream out = new BufferedOutputStream(request.res().getOutputStream());
        long left = range.limit();
        for (List<Journal.Entry> page = first;
                !page.isEmpty();
                page = left > 0 ? next(page, range.backwards()) : List.of()) {
            for (Journal.Entry entry : page) {
                left = entry.seq() > range.after() && entry.seq() < range.before() ? left : 0;
                if (left > 0 && filter.passes(entry.text())) {
                    out.write((entry.text() + "\n").getBytes(UTF_8));
                    left--;
                }
            }
        }
        out.flush();
    }

    private List<Journal.Entry> next(List<Journal.Entry> page, boolean backwards) {
        long last = page.get(page.size() - 1).seq();
        List<Journal.Entry> next =
                backwards ? journal.readBackwards(last, DEFAULT_LIMIT) : journal.read(last, DEFAULT_LIMIT);
        return next.isEmpty() || Math.abs(next.get(0).seq() - last) == 1 ? next : List.of();
    }

    private void follow(Context request, long start, EventFilter filter) throws IOException, InterruptedException {
        if (!followers.tryAcquire()) {
            throw new Refusal(429, MAX_FOLLOWERS + " readers are following already; try again, or ask for pages");
        }
        request.contentType("text/event-stream");
        // Else nginx would hold events back until its buffer is full.
        request.header("X-Accel-Buffering", "no");
        OutputStream out = new BufferedOutputStream(request.res().getOutputStream());
        try {
            out.write(":\n\n".getBytes(UTF_8));
            for (long after = start; !closing.getAsBoolean(); ) {
                out.flush();
                if (!journal.await(after, HEARTBEAT)) {
                    out.write(":\n\n".getBytes(UTF_8));
                    continue;
                }
                for (Journal.Entry entry : page(after, DEFAULT_LIMIT)) {
                    if (filter.passes(entry.text())) {
                        out.write(("id: " + entry.seq() + "\ndata: " + entry.text() + "\n\n").getBytes(UTF_8));
                    }
                    after = entry.seq();
                }
                // Only a write notices that the client has left, and a filter may pass nothing.
                if (!filter.passesAll()) {
                    out.write(":\n\n".getBytes(UTF_8));
                }
            }
        } catch (Refusal gone) {
            out.write(("event: gone\ndata: " + Json.of(Map.of("error", String.valueOf(gone.getMessage()))) + "\n\n")
                    .getBytes(UTF_8));
        } finally {
            followers.release();
        }
        out.flush();
    }
}
