package org.chronomatch.server.webhook;

import java.io.Closeable;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Problems;
import org.chronomatch.server.service.Refusal;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.Journal;
import org.jspecify.annotations.Nullable;

/**
 * Posts each event until it is taken, and only then the next. It reads the journal on a thread of its own, so matching
 * never waits for it. How far it has come is stored now and then; after a crash, the events since then come again.
 */
public final class WebhookSender implements Closeable {
    private static final int EVENTS_A_PAGE = 100;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
    private static final Duration BETWEEN_SAVES = Duration.ofSeconds(1);

    /** How long an answer is waited for, unless a test is in more of a hurry. */
    private final Duration patience = Duration.ofMillis(Long.getLong("chronomatch.webhook.patience", 10_000));

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(patience)
            .build();
    private final Webhook webhook;
    private final Service service;
    private final Thread thread = new Thread(this::run, "chronomatch-webhook");
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile @Nullable Future<?> underWay;
    private long sent;
    private long savedAt = System.nanoTime();

    public WebhookSender(Webhook webhook, Service service) {
        this.webhook = webhook;
        this.service = service;
        sent = saved();
        thread.setDaemon(true);
        thread.start();
    }

    private long saved() {
        return service.status().numbers().getOrDefault(Service.POSTED, 0L);
    }

    private void run() {
        try {
            for (Duration pause = FIRST_PAUSE; !closed.isDone(); ) {
                long before = sent;
                Optional<String> failure = postSome();
                pause = sent > before ? FIRST_PAUSE : pause;
                if (failure.isPresent() && !closed.isDone()) {
                    fail(failure.get());
                    closed.copy()
                            .completeOnTimeout(false, pause.toMillis(), TimeUnit.MILLISECONDS)
                            .join();
                    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        save();
    }

    /** Returns what went wrong, if anything did. */
    private Optional<String> postSome() throws InterruptedException {
        try {
            saveIfDue();
            service.events().await(sent, FIRST_PAUSE);
            for (Journal.Entry event : service.events().last() > sent
                    ? service.events().read(sent, EVENTS_A_PAGE)
                    : List.<Journal.Entry>of()) {
                int status = post(event);
                if (status / 100 != 2) {
                    return Optional.of("it answered with status " + status);
                }
                sent = event.seq();
                service.monitoring().problems().clear(Problems.Kind.WEBHOOK);
                saveIfDue();
            }
            return Optional.empty();
        } catch (TimeoutException e) {
            return Optional.of("it gave no answer in " + patience.toSeconds() + " s");
        } catch (ExecutionException e) {
            return Optional.of(
                    e.getCause() instanceof ConnectException
                            ? "it cannot be reached"
                            : "the connection failed (" + e.getCause() + ")");
        } catch (RuntimeException e) {
            return Optional.of(e.toString());
        }
    }

    /** The client's own time limit would not cover a body that never ends. */
    private int post(Journal.Entry event) throws InterruptedException, ExecutionException, TimeoutException {
        CompletableFuture<HttpResponse<Void>> answer =
                client.sendAsync(webhook.request(event, Instant.now()), HttpResponse.BodyHandlers.discarding());
        underWay = answer;
        try {
            return answer.get(closed.isDone() ? 0 : patience.toMillis(), TimeUnit.MILLISECONDS)
                    .statusCode();
        } finally {
            answer.cancel(true);
        }
    }

    private void fail(String cause) {
        service.monitoring().metrics().count(Count.WEBHOOK_FAILURES, 1);
        service.monitoring()
                .problems()
                .raise(
                        Problems.Kind.WEBHOOK,
                        "the webhook has not taken seq " + (sent + 1) + ", as " + cause
                                + "; it is tried again, and later events are kept");
    }

    private void saveIfDue() {
        if (System.nanoTime() - savedAt > BETWEEN_SAVES.toNanos()) {
            save();
        }
    }

    private void save() {
        savedAt = System.nanoTime();
        try {
            if (sent != saved()) {
                service.take(List.of(), Map.of(Service.POSTED, sent));
            }
        } catch (Refusal busyOrFailing) {
            // The next save makes up for this one.
        }
    }

    @Override
    public void close() {
        closed.complete(true);
        Optional.ofNullable(underWay).ifPresent(answer -> answer.cancel(true));
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
