package org.chronomatch.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.chronomatch.io.InputException;
import org.chronomatch.server.store.Journal;
import org.chronomatch.text.Digests;
import org.jspecify.annotations.Nullable;

/** Where events are posted, and how they are signed: as standardwebhooks.com says. Neither URL nor secret is ever shown. */
public final class Webhook {
    private static final String SECRET_PREFIX = "whsec_";
    private static final String ALGORITHM = "HmacSHA256";

    private final URI url;
    private final byte @Nullable [] key;

    /** @param secret in Base64, or null not to sign */
    public Webhook(String url, @Nullable String secret) {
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

    /** The id is the same at each attempt, and differs for another event that has the same seq after a restore. */
    HttpRequest request(Journal.Entry event, Instant now) {
        byte[] body = event.text().getBytes(UTF_8);
        String id = "msg_" + event.seq() + "_" + Digests.sha256Hex(body).substring(0, 16);
        String timestamp = Long.toString(now.getEpochSecond());
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .header("Content-Type", "application/json")
                .header("webhook-id", id)
                .header("webhook-timestamp", timestamp);
        if (key != null) {
            request.header("webhook-signature", signature(key, id + "." + timestamp + "." + event.text()));
        }
        if (url.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        }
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
