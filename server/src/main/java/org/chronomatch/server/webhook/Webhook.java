package org.chronomatch.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.server.request.EventFilter;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.request.QueryParameters;
import org.chronomatch.server.store.CaseReader;
import org.chronomatch.server.store.Journal;
import org.chronomatch.server.store.StoredCase;
import org.chronomatch.text.Digests;
import org.jspecify.annotations.Nullable;

/** Which events are posted, where, and in which form. They are signed as standardwebhooks.com says. URL, secret and headers are never shown. */
public final class Webhook {
    private static final String SECRET_PREFIX = "whsec_";
    private static final String ALGORITHM = "HmacSHA256";

    private final URI url;
    private final byte @Nullable [] key;

    private final Map<String, String> headers;
    private final QueryParameters filter;
    private final WebhookFormat format;
    private final @Nullable String consoleUrl;

    /** @param secret in Base64, or null not to sign */
    Webhook(
            String url,
            @Nullable String secret,
            Map<String, String> headers,
            QueryParameters filter,
            WebhookFormat format,
            @Nullable String consoleUrl) {
        this.headers = headers;
        this.filter = filter;
        this.format = format;
        this.consoleUrl = consoleUrl;
        try {
            this.url = new URI(url);
            HttpRequest.newBuilder(this.url);
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new InputException(
                    "--webhook", "this is no URL of HTTP; write one such as https://alerts.example/hook");
        }
        key = secret == null ? null : keyOf(secret);
    }

    private static byte[] keyOf(String secret) {
        String digits = secret.substring(secret.startsWith(SECRET_PREFIX) ? SECRET_PREFIX.length() : 0);
        if (!digits.matches("[A-Za-z0-9+/]{2,}={0,2}")
                || digits.replace("=", "").length() % 4 == 1) {
            throw new InputException(
                    "--webhook-secret-file",
                    "the secret is not in Base64; make one, as with: echo whsec_$(openssl rand -base64 32)");
        }
        return Base64.getDecoder().decode(digits.replace("=", ""));
    }

    EventFilter filter(TimeScale scale) {
        return new EventFilter(filter, scale);
    }

    private String bodyOf(Journal.Entry event, CaseReader cases, Instant now) {
        return switch (format) {
            case JSON -> event.text();
            case SLACK -> SlackMessage.of(noticeOf(JsonTree.object(event.text()), cases));
            case ALERTMANAGER ->
                AlertmanagerAlerts.of(
                        withImpliedExpiries(JsonTree.object(event.text()))
                                .map(own -> noticeOf(own, cases))
                                .toList(),
                        now);
        };
    }

    /** A rewind ends alerts that get no event of their own. */
    private static Stream<Map<String, @Nullable Object>> withImpliedExpiries(Map<String, @Nullable Object> event) {
        return Stream.concat(
                Stream.of(event),
                JsonTree.asArray(event.get("ended_alerts")).stream()
                        .map(alert ->
                                JsonTree.object("{\"event\":\"expire\",\"alert\":" + JsonTree.text(alert) + "}")));
    }

    private Notice noticeOf(Map<String, @Nullable Object> event, CaseReader cases) {
        String alert = JsonTree.text(event.get("alert"));
        Optional<StoredCase> own = alert.isEmpty() ? Optional.empty() : cases.get(Long.parseLong(alert));
        return new Notice(
                event,
                own.map(stored -> JsonTree.object(stored.start())).orElse(event),
                consoleUrl == null || own.isEmpty() ? null : consoleUrl + "#case=" + alert);
    }

    /** The id is the same at each attempt, and differs for another event that has the same seq after a restore. */
    HttpRequest request(Journal.Entry event, CaseReader cases, Instant now) {
        String body = bodyOf(event, cases, now);
        String id = "msg_" + event.seq() + "_"
                + Digests.sha256Hex(event.text().getBytes(UTF_8)).substring(0, 16);
        String timestamp = Long.toString(now.getEpochSecond());
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .POST(HttpRequest.BodyPublishers.ofString(body, UTF_8))
                .header("Content-Type", "application/json")
                .header("webhook-id", id)
                .header("webhook-timestamp", timestamp);
        if (key != null) {
            request.header("webhook-signature", signature(key, id + "." + timestamp + "." + body));
        }
        if (url.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        }
        headers.forEach(request::setHeader);
        return request.build();
    }

    private static String signature(byte[] key, String content) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
        } catch (GeneralSecurityException inEveryJava) {
            throw new IllegalStateException(inEveryJava);
        }
    }
}
