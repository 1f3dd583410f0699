package org.chronomatch.server.webhook;

/** What the webhook is sent for an event. */
public enum WebhookFormat {
    JSON,
    SLACK,
    ALERTMANAGER
}
