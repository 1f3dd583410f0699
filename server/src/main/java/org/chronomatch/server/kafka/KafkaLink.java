package org.chronomatch.server.kafka;

import java.io.Closeable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.chronomatch.server.service.Level;
import org.chronomatch.server.service.Monitoring;
import org.chronomatch.server.service.Problems;
import org.chronomatch.server.service.Service;

/** The service's ways in from Kafka and out to it. Each has a thread, so that none can hold up another. */
public final class KafkaLink implements Closeable {
    private final List<KafkaWorker> workers;

    public KafkaLink(KafkaSettings settings, Service service) {
        Monitoring monitoring = service.monitoring();
        ClientLog.sendTo(monitoring.log());
        monitoring.metrics().set(Level.KAFKA_LAG_RECORDS, 0);
        String id = "chronomatch-" + Long.toHexString(service.status().numbers().getOrDefault("identity", 0L));
        JournalSender events = new JournalSender(settings, service, service.events(), settings.eventsTopic, id, id);
        JournalSender dead =
                new JournalSender(settings, service, service.dead(), settings.deadLetterTopic, id, id + "-dead");
        workers = List.of(
                new KafkaWorker(Problems.Kind.KAFKA_INPUT, monitoring, worker -> read(settings, service, worker)),
                new KafkaWorker(Problems.Kind.KAFKA_OUTPUT, monitoring, events),
                new KafkaWorker(Problems.Kind.KAFKA_DEAD_LETTERS, monitoring, dead));
    }

    private static void read(KafkaSettings settings, Service service, KafkaWorker worker) {
        Admin admin = Admin.create(settings.with(Map.of()));
        try (KafkaConsumer<byte[], byte[]> consumer = settings.consumer(null)) {
            TopicReader reader =
                    new TopicReader(settings, service, consumer, () -> describe(settings.edgesTopic, admin, consumer));
            while (worker.isOpen() && reader.readSome()) {
                worker.working();
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static TopicReader.Shape describe(String topic, Admin admin, KafkaConsumer<?, ?> consumer) {
        try {
            TopicDescription description = admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join()
                    .values()
                    .iterator()
                    .next();
            return new TopicReader.Shape(
                    description.topicId(), description.partitions().size());
        } catch (CompletionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                // A broker that makes topics on demand does so now.
                consumer.partitionsFor(topic);
                throw new IllegalStateException("there is no topic " + topic + "; create it");
            }
            throw e;
        }
    }

    @Override
    public void close() {
        workers.forEach(KafkaWorker::stop);
        workers.forEach(KafkaWorker::close);
    }
}
