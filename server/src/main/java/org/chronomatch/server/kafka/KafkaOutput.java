package org.chronomatch.server.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.Journal;

/**
 * Copies the journals of events and dead letters to their topics, exactly once for a {@code read_committed} consumer.
 *
 * <p>Each transaction also commits the last seq that it holds, as the offset of a consumer group that nobody else uses,
 * so Kafka itself knows where to go on. Starting a producer with the same transactional id first ends whatever an earlier
 * one left open. Kafka forgets the offsets of an idle group after a while, so the store is told too.
 */
public final class KafkaOutput extends KafkaWorker {
    private static final int RECORDS_PER_TRANSACTION = 10_000;
    private static final int MAX_RECORD_CHARS = 300_000;
    private static final Duration PAUSE = Duration.ofMillis(200);

    public KafkaOutput(KafkaSettings settings, Service service, Consumer<String> log) {
        super("output", settings, service, log);
        start();
    }

    @Override
    void work() throws InterruptedException {
        String id = "chronomatch-" + Long.toHexString(number("identity", 0));
        Map<Journal, TopicPartition> targets = Map.of(
                service.events(),
                new TopicPartition(settings.eventsTopic, 0),
                service.dead(),
                new TopicPartition(settings.deadLetterTopic, 0));
        createMissingTopics();
        KafkaProducer<String, String> producer = new KafkaProducer<>(
                settings.with(Map.of("transactional.id", id, "enable.idempotence", "true", "acks", "all")),
                new StringSerializer(),
                new StringSerializer());
        try (KafkaConsumer<byte[], byte[]> consumer = settings.consumer(id)) {
            producer.initTransactions();
            Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(Set.copyOf(targets.values()));
            Map<Journal, Long> sent = new HashMap<>();
            targets.forEach((journal, target) -> sent.put(
                    journal,
                    Math.max(
                            number(Service.published(journal), 0),
                            committed.get(target) == null
                                    ? 0
                                    : committed.get(target).offset())));
            connected();
            while (isOpen()) {
                targets.forEach((journal, target) -> sent.put(
                        journal,
                        publish(journal, sent.getOrDefault(journal, 0L), target, producer, consumer.groupMetadata())));
                service.events().await(sent.getOrDefault(service.events(), 0L), PAUSE);
            }
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void createMissingTopics() throws InterruptedException {
        try (Admin admin = Admin.create(settings.with(Map.of()))) {
            admin.createTopics(Stream.of(settings.eventsTopic, settings.deadLetterTopic)
                            .map(topic -> new NewTopic(topic, Optional.of(1), Optional.empty()))
                            .toList())
                    .all()
                    .get();
        } catch (ExecutionException thereOrForbidden) {
            // If a topic is missing after all, sending says so.
        }
    }

    /** Sends the next records of a journal to the first partition, which keeps their order, and returns the last seq. */
    private long publish(
            Journal journal,
            long after,
            TopicPartition target,
            KafkaProducer<String, String> producer,
            ConsumerGroupMetadata group) {
        List<Journal.Entry> page = journal.read(after, RECORDS_PER_TRANSACTION);
        long last = page.isEmpty() ? after : page.get(page.size() - 1).seq();
        if (!page.isEmpty()) {
            producer.beginTransaction();
            for (Journal.Entry entry : page) {
                // A failed send fails the commit.
                var unused = producer.send(new ProducerRecord<>(
                        target.topic(), target.partition(), Long.toString(entry.seq()), fitting(entry)));
            }
            producer.sendOffsetsToTransaction(Map.of(target, new OffsetAndMetadata(last)), group);
            producer.commitTransaction();
        }
        if (last > number(Service.published(journal), 0)) {
            service.take(List.of(), Map.of(Service.published(journal), last));
        }
        return last;
    }

    /** A record past a broker's default limit would block all after it for ever. */
    private static String fitting(Journal.Entry entry) {
        return entry.text().length() <= MAX_RECORD_CHARS
                ? entry.text()
                : Json.of(new TreeMap<>(Map.of("seq", entry.seq(), "too_large", true)));
    }
}
