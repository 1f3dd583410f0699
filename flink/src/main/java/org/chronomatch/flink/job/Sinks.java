package org.chronomatch.flink.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Properties;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.chronomatch.frontend.options.KafkaOptions;
import org.chronomatch.io.InputException;

/** The job's outputs: folders and topics, each written exactly once. */
final class Sinks {
    private static final String TIMEOUT = "transaction.timeout.ms";

    /** Flink's default is an hour, and brokers allow a quarter of that. */
    private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(15);

    private final KafkaOptions kafka;
    private final Duration checkpoints;
    private final String jobId;
    private final int tasks;

    /** @param jobId tells this job's transactions from those of another that writes the same topic */
    Sinks(KafkaOptions kafka, Duration checkpoints, String jobId, int tasks) {
        this.kafka = kafka;
        this.checkpoints = checkpoints;
        this.jobId = jobId;
        this.tasks = tasks;
    }

    /** The stream must be a union, or the sink would be chained to the cells, and have their maximum parallelism. */
    void write(DataStream<String> lines, String target, String uid) {
        lines.sinkTo(FlinkJob.isTopic(target) ? topic(FlinkJob.topicOf(target)) : folder(target))
                .uid(uid)
                .setParallelism(tasks);
    }

    private static Sink<String> folder(String target) {
        return FileSink.forRowFormat(new org.apache.flink.core.fs.Path(target), new SimpleStringEncoder<String>())
                .withRollingPolicy(OnCheckpointRollingPolicy.build())
                .build();
    }

    private Sink<String> topic(String topic) {
        Properties properties = kafka.clientProperties();
        properties.putIfAbsent(TIMEOUT, Long.toString(USUAL_TIMEOUT.toMillis()));
        checkTimeout(properties.getProperty(TIMEOUT).strip());
        return KafkaSink.<String>builder()
                .setKafkaProducerConfig(properties)
                .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
                .setTransactionalIdPrefix("chronomatch-" + topic + "-" + jobId)
                .setRecordSerializer(new UnstampedRecords(topic))
                .build();
    }

    /** A transaction is open from one checkpoint until the next has completed, and Kafka drops what one has that times out. */
    private void checkTimeout(String millis) {
        if (!millis.matches("[0-9]{1,10}") || checkpoints.toMillis() >= Long.parseLong(millis)) {
            throw new InputException(
                    "--checkpoints",
                    "Kafka would drop events before a checkpoint commits them, as its " + TIMEOUT + " is " + millis
                            + "; checkpoint more often, or raise that in --kafka-config and transaction.max.timeout.ms on the brokers");
        }
    }

    /**
     * Leaves a record's timestamp to the producer's clock. With the event's own time, a broker would refuse one that is an hour
     * ahead, and delete at once one that is older than its retention.
     */
    record UnstampedRecords(String topic) implements KafkaRecordSerializationSchema<String> {
        @Override
        public ProducerRecord<byte[], byte[]> serialize(String line, KafkaSinkContext context, Long eventTime) {
            return new ProducerRecord<>(topic, line.getBytes(UTF_8));
        }
    }
}
