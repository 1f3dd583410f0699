package org.chronomatch.server.service;

import java.util.Locale;

/** What the service counts, since its process started. Each is a metric, and a field of the status. */
public enum Count {
    EDGES("Edges that were accepted."),
    LATE_EDGES("Edges that were set aside because the clock had passed them."),
    AHEAD_EDGES("Edges that were set aside because they were further ahead than --max-jump."),
    REWOUND_EDGES("Accepted edges that were set aside when the clock was set back."),
    DUPLICATE_EDGES("Edges that --dedupe dropped."),
    BAD_RECORDS("Batches that were refused for a bad line, and records from Kafka that were no edge."),
    OTHER_RECORDS("Records of a flow log that were passed over because they are no flow."),
    REFUSED_REQUESTS("Requests that were answered with an error."),
    FAILED_WRITES("Changes that the store could not take."),
    REWINDS("Times that the clock was set back."),
    KAFKA_FAILURES("Times that a Kafka client failed, and was started again."),
    KAFKA_LOST_RECORDS("Records that Kafka deleted before they were read."),
    KAFKA_RESETS(
            "Times that a topic was not as the store remembers it: made anew, cut short, or ahead of a restored store."),
    KAFKA_TOO_LARGE_RECORDS(
            "Events and dead letters that were sent in short, because their topic takes none so large."),
    WEBHOOK_FAILURES("Posts that the webhook did not take, and that were tried again."),
    WEBHOOK_REFUSED_EVENTS("Events that the webhook refused for good, and that were set aside.");

    final String help;

    Count(String help) {
        this.help = help;
    }

    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }
}
