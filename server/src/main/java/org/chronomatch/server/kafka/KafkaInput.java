package org.chronomatch.server.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.service.Intake;
import org.chronomatch.server.service.Service;

/** Reads every partition of the edges topic. The offsets are committed to the store with the edges, and not to Kafka. */
public final class KafkaInput extends KafkaWorker {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int MAX_QUEUED = 10_000;
    private static final int MAX_DEAD_LETTER_BYTES = 100_000;

    public KafkaInput(KafkaSettings settings, Service service, Consumer<String> log) {
        super("input", settings, service, log);
        start();
    }

    private String offsetName(int partition) {
        return "offset " + settings.edgesTopic + " " + partition;
    }

    @Override
    void work() {
        try (KafkaConsumer<byte[], byte[]> consumer = settings.consumer(null)) {
            PartitionMerge merge = new PartitionMerge(settings.idle);
            while (isOpen()) {
                assignNewPartitions(consumer, merge);
                fetch(consumer, merge);
                take(merge.release());
                long now = System.nanoTime();
                if (merge.isOverdue(now)) {
                    consumer.endOffsets(consumer.assignment()).forEach((partition, end) -> {
                        if (consumer.position(partition) >= end) {
                            merge.readToEnd(partition.partition(), now);
                        }
                    });
                    take(merge.release());
                }
                connected();
            }
        }
    }

    private void assignNewPartitions(KafkaConsumer<byte[], byte[]> consumer, PartitionMerge merge) {
        List<PartitionInfo> all = consumer.partitionsFor(settings.edgesTopic);
        if (all.isEmpty()) {
            throw new IllegalStateException("there is no topic " + settings.edgesTopic + "; create it");
        }
        Set<TopicPartition> known = consumer.assignment();
        if (all.size() > known.size()) {
            consumer.assign(all.stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            for (TopicPartition partition : consumer.assignment()) {
                long offset = number(offsetName(partition.partition()), -1);
                merge.queue(partition.partition());
                if (!known.contains(partition) && offset >= 0) {
                    consumer.seek(partition, offset);
                } else if (!known.contains(partition)) {
                    consumer.seekToBeginning(List.of(partition));
                }
            }
        }
    }

    private void fetch(KafkaConsumer<byte[], byte[]> consumer, PartitionMerge merge) {
        long lag = 0;
        for (TopicPartition partition : consumer.assignment()) {
            int queued = merge.queue(partition.partition()).size();
            if (queued >= MAX_QUEUED) {
                consumer.pause(List.of(partition));
            } else {
                consumer.resume(List.of(partition));
            }
            lag += queued + consumer.currentLag(partition).orElse(0);
        }
        service.metrics().set("kafka.lag.records", (double) lag);
        try {
            ConsumerRecords<byte[], byte[]> polled = consumer.poll(POLL);
            polled.partitions().forEach(partition -> enqueue(polled.records(partition), merge));
        } catch (OffsetOutOfRangeException gone) {
            log.accept(
                    "error: Kafka no longer has " + gone.offsetOutOfRangePartitions()
                            + ", so edges were lost; reading goes on from the oldest that it has. Keep the topic's records longer");
            consumer.seekToBeginning(gone.partitions());
        }
    }

    private void enqueue(List<ConsumerRecord<byte[], byte[]>> records, PartitionMerge merge) {
        List<byte[]> values = records.stream()
                .map(record -> Objects.requireNonNullElse(record.value(), new byte[0]))
                .toList();
        List<Intake.Parsed> parsed = service.parse(values);
        long now = System.nanoTime();
        for (int i = 0; i < records.size(); i++) {
            ConsumerRecord<byte[], byte[]> record = records.get(i);
            byte[] value = values.get(i);
            Service.Delivered delivered =
                    new Service.Delivered(parsed.get(i), problem -> deadLetter(record, value, problem));
            merge.queue(record.partition())
                    .add(new PartitionMerge.Fetched(record.partition(), record.offset(), delivered, now));
        }
    }

    private static String deadLetter(ConsumerRecord<byte[], byte[]> record, byte[] value, String problem) {
        String text = new String(value, 0, Math.min(value.length, MAX_DEAD_LETTER_BYTES), UTF_8);
        return Json.of(new TreeMap<>(Map.of(
                "topic",
                record.topic(),
                "partition",
                record.partition(),
                "offset",
                record.offset(),
                "problem",
                problem,
                "record",
                text)));
    }

    private void take(List<PartitionMerge.Fetched> records) {

        Map<Integer, Long> next = new HashMap<>();
        for (PartitionMerge.Fetched record : records) {
            next.put(record.partition(), record.offset() + 1);
        }
        if (!records.isEmpty()) {
            service.take(
                    records.stream().map(PartitionMerge.Fetched::delivered).toList(),
                    next.keySet().stream().collect(Collectors.toMap(this::offsetName, next::get)));
        }
    }
}
