package org.chronomatch.server.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Uuid;
import org.chronomatch.server.service.Service;

/** Where reading a topic has got to, as the store has it. It is committed there with the edges, and not to Kafka. */
final class Offsets {
    private static final long NONE = -1;

    private final String topic;
    private final Service service;

    Offsets(String topic, Service service) {
        this.topic = topic;
        this.service = service;
    }

    private long number(String name, long otherwise) {
        return service.status().numbers().getOrDefault(name, otherwise);
    }

    private String name(String what, int partition) {
        return what + " " + topic + " " + partition;
    }

    /** The next record to take, with the epoch of the leader that wrote the last, by which Kafka tells a log that was cut short. */
    Optional<OffsetAndMetadata> of(int partition) {
        long offset = number(name("offset", partition), NONE);
        int epoch = (int) number(name("epoch", partition), NONE);
        return offset == NONE
                ? Optional.empty()
                : Optional.of(new OffsetAndMetadata(offset, Optional.of(epoch).filter(known -> known >= 0), ""));
    }

    /** The numbers that would say so much. */
    Map<String, Long> numbersFor(Map<Integer, OffsetAndMetadata> next) {
        Map<String, Long> numbers = new HashMap<>();
        next.forEach((partition, offset) -> {
            numbers.put(name("offset", partition), offset.offset());
            numbers.put(
                    name("epoch", partition),
                    offset.leaderEpoch().map(Integer::longValue).orElse(NONE));
        });
        return numbers;
    }

    void store(int partition, OffsetAndMetadata next) {
        service.take(List.of(), numbersFor(Map.of(partition, next)));
    }

    /** Stores which topic of this name the offsets are of. If they were of another, they are dropped, and this returns true. */
    boolean adopt(Uuid id) {
        String name = "topic " + topic;
        long own = id.getMostSignificantBits() ^ id.getLeastSignificantBits();
        Long stored = service.status().numbers().get(name);
        if (id.equals(Uuid.ZERO_UUID) || (stored != null && stored == own)) {
            return false;
        }
        Map<String, Long> numbers = new HashMap<>(Map.of(name, own));
        for (String known : service.status().numbers().keySet()) {
            if (stored != null && known.startsWith("offset " + topic + " ")) {
                numbers.put(known, NONE);
            }
        }
        service.take(List.of(), numbers);
        return stored != null;
    }
}
