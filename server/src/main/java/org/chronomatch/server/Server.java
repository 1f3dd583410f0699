package org.chronomatch.server;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.function.Consumer;
import org.chronomatch.server.http.HttpApi;
import org.chronomatch.server.http.HttpSettings;
import org.chronomatch.server.kafka.KafkaLink;
import org.chronomatch.server.kafka.KafkaSettings;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.service.ServiceSettings;
import org.chronomatch.server.webhook.Webhook;
import org.chronomatch.server.webhook.WebhookSender;
import org.jspecify.annotations.Nullable;

/** A running service with its ways in and out. */
public final class Server implements Closeable {
    private final Deque<Closeable> parts = new ArrayDeque<>();
    private final HttpApi api;

    /** @param kafka like {@code webhook}, null to do without */
    public Server(
            ServiceSettings settings,
            HttpSettings http,
            @Nullable KafkaSettings kafka,
            @Nullable Webhook webhook,
            Consumer<String> log)
            throws IOException {
        try {
            Service service = own(new Service(settings, log));
            if (kafka != null) {
                own(new KafkaLink(kafka, service));
            }
            if (webhook != null) {
                own(new WebhookSender(webhook, service));
            }
            api = own(new HttpApi(http, service, log));
            own(service::prepareToClose);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    private <T extends Closeable> T own(T part) {
        parts.push(part);
        return part;
    }

    public int port() {
        return api.port();
    }

    /** Each route, as its method and its path. */
    public Set<String> routes() {
        return api.routeNames();
    }

    /** Stops taking input, lets what has been taken reach the disk, and closes the store. */
    @Override
    public synchronized void close() throws IOException {
        while (!parts.isEmpty()) {
            parts.pop().close();
        }
    }
}
