package org.chronomatch.server.service;

import java.util.Locale;

/** What the service measures as it stands. Each is a metric. */
public enum Level {
    WAITING_EDGES("Edges that wait for the clock."),
    QUEUED_REQUESTS("Changes that wait for their turn."),
    LAG_SECONDS("The present less the clock."),
    SILENT_SECONDS("Real time since an edge was last accepted, or since the start."),
    KAFKA_INPUT_UP("1 while the edges topic is being read."),
    KAFKA_OUTPUT_UP("1 while events can be sent."),
    KAFKA_DEAD_LETTERS_UP("1 while dead letters can be sent."),
    KAFKA_LAG_RECORDS("Records of the edges topic that have not been taken yet."),
    KAFKA_UNSENT_EVENTS("Events that Kafka has yet to get."),
    WEBHOOK_UNSENT_EVENTS("Events that the webhook has yet to take.");

    final String help;

    Level(String help) {
        this.help = help;
    }

    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }
}
