package org.chronomatch.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A receiver on loopback that is down, fails and hangs. */
@Timeout(120)
class WebhookTest {
    private static final byte[] KEY = "twenty-four bytes of key".getBytes(UTF_8);

    @TempDir
    Path folder;

    private final List<Long> taken = new CopyOnWriteArrayList<>();
    private final List<String> forged = new CopyOnWriteArrayList<>();
    private final AtomicInteger requests = new AtomicInteger();

    /** It takes a post unless it is the second, which it never answers, or some later ones, which it refuses. */
    private HttpServer receiver(int port) throws IOException {
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        receiver.createContext("/hook", exchange -> {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            Headers headers = exchange.getRequestHeaders();
            if (!signature(headers.getFirst("webhook-id") + "." + headers.getFirst("webhook-timestamp") + "." + body)
                    .equals(headers.getFirst("webhook-signature"))) {
                forged.add(body);
            }
            int request = requests.incrementAndGet();
            if (request != 2) {
                int status = request == 4 ? 500 : request == 5 ? 302 : request == 9 ? 429 : 204;
                if (status == 204) {
                    taken.add(JsonLines.json(body).get("seq").asLong());
                }
                exchange.sendResponseHeaders(status, -1);
                exchange.close();
            }
        });
        receiver.start();
        return receiver;
    }

    private static String signature(String content) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(KEY, "HmacSHA256"));
            return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static void postTen(Served service, int from) {
        service.post(
                IntStream.range(from, from + 10).mapToObj(time -> "a b " + time).toArray(String[]::new));
    }

    @Test
    void itGetsEveryEventInOrderAcrossACrashAndARestart() throws Exception {
        HttpServer receiver = receiver(0);
        int port = receiver.getAddress().getPort();
        receiver.stop(0);
        Files.writeString(
                Files.createDirectory(folder.resolve("rules")).resolve("each.pattern"), "MATCH (a)-->(b) WITHIN 1000");
        Object[] options = {
            "--keep-events",
            3,
            "--webhook",
            "http://127.0.0.1:" + port + "/hook",
            "--webhook-secret-file",
            Files.writeString(
                    folder.resolve("secret"), "whsec_" + Base64.getEncoder().encodeToString(KEY) + "\n")
        };
        try (Served killed = Served.asProcess(folder, options)) {
            postTen(killed, 0);
            killed.await(() -> killed.status().get("problems").has("webhook"));
            assertThat(killed.status().get("webhook_unsent_events").asLong()).isEqualTo(10);
        }
        receiver = receiver(port);
        System.setProperty("chronomatch.webhook.patience", "2000");
        try {
            try (Served service = Served.inProcess(folder, options)) {
                service.await(() -> requests.get() >= 2);
                postTen(service, 10);
                assertThat(service.status().get("last_seq").asLong())
                        .as("matched while a post hangs")
                        .isEqualTo(20);
                service.await(() -> taken.size() >= 5);
            }
            try (Served service = Served.inProcess(folder, options)) {
                postTen(service, 20);
                service.await(() -> taken.contains(30L)
                        && service.status().get("webhook_unsent_events").asLong() == 0);
                assertThat(service.status().get("problems")).isEmpty();
            }
        } finally {
            System.clearProperty("chronomatch.webhook.patience");
            receiver.stop(0);
        }
        assertThat(taken).isSorted().hasSizeLessThan(33);
        assertThat(taken.stream().distinct())
                .containsExactlyElementsOf(LongStream.rangeClosed(1, 30).boxed().toList());
        assertThat(forged).isEmpty();
    }
}
