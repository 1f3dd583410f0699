package org.chronomatch.server.webhook;

import java.io.Closeable;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Problems;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.Journal;
import org.jspecify.annotations.Nullable;

/**
 * Posts each event until it is taken or refused for good, and only then the next. It reads the journal on a thread of its own, so matching
 * never waits for it. How far it has come is stored now and then; after a crash, the events since then come again.
 */
public final class WebhookSender implements Closeable {
    private static final int EVENTS_A_PAGE = 100;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
    private static final Duration BETWEEN_SAVES = Duration.ofSeconds(1);

    private static final Duration LONGEST_ASKED_PAUSE = Duration.ofHours(1);

    /** The statuses that say that this very event will never do. Others, such as 401 and 404, would be those of every event. */
    private static final Set<Integer> REFUSALS = Set.of(400, 409, 410, 413, 422);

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

    /** What the receiver has last asked for with {@code Retry-After}. */
    private Duration askedPause = Duration.ZERO;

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
                            .completeOnTimeout(
                                    false, Math.max(pause.toMillis(), askedPause.toMillis()), TimeUnit.MILLISECONDS)
                            .join();
                    askedPause = Duration.ZERO;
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
            EventFilter filter = webhook.filter(service.status().times().scale());
            for (Journal.Entry event : service.events().last() > sent
                    ? service.events().read(sent, EVENTS_A_PAGE)
                    : List.<Journal.Entry>of()) {
                Optional<String> failure = filter.passes(event.text()) ? deliver(event) : Optional.empty();
                if (failure.isPresent()) {
                    return failure;
                }
                sent = event.seq();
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

    private Optional<String> deliver(Journal.Entry event)
            throws InterruptedException, ExecutionException, TimeoutException {
        HttpResponse<Void> answer = post(event);
        if (REFUSALS.contains(answer.statusCode())) {
            setAside(event, answer.statusCode());
        } else if (answer.statusCode() / 100 != 2) {
            askedPause = answer.headers()
                    .firstValue("Retry-After")
                    .map(WebhookSender::pauseIn)
                    .orElse(Duration.ZERO);
            return Optional.of("it answered with status " + answer.statusCode());
        }
        service.monitoring().problems().clear(Problems.Kind.WEBHOOK);
        return Optional.empty();
    }

    /** The header has seconds or a date. */
    private static Duration pauseIn(String header) {
        try {
            Duration asked = header.matches("[0-9]{1,15}")
                    ? Duration.ofSeconds(Long.parseLong(header))
                    : Duration.between(
                            Instant.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from));
            return Collections.min(List.of(asked, LONGEST_ASKED_PAUSE));
        } catch (DateTimeException neither) {
            return Duration.ZERO;
        }
    }

    private void setAside(Journal.Entry event, int status) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("at", Instant.now().toString());
        entry.put("status", status);
        entry.put("refused", new Json.Raw(event.text()));
        service.setAsideForWebhook(event.seq(), Json.of(entry));
        service.monitoring().metrics().count(Count.WEBHOOK_REFUSED_EVENTS, 1);
        service.monitoring()
                .problems()
                .raise(
                        Problems.Kind.WEBHOOK_REFUSALS,
                        "the webhook has refused events for good, with status " + status
                                + "; they are at GET /webhook/refused, and later ones go on",
                        Problems.AFTERMATH);
    }

    /** The client's own time limit would not cover a body that never ends. */
    private HttpResponse<Void> post(Journal.Entry event)
            throws InterruptedException, ExecutionException, TimeoutException {
        CompletableFuture<HttpResponse<Void>> answer = client.sendAsync(
                webhook.request(event, service.cases(), Instant.now()), HttpResponse.BodyHandlers.discarding());
        underWay = answer;
        try {
            return answer.get(closed.isDone() ? 0 : patience.toMillis(), TimeUnit.MILLISECONDS);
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
