package org.chronomatch.flink.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class SinksTest {
    /** A broker refuses a timestamp an hour ahead, and its retention deletes by it. */
    @Test
    void aRecordForKafkaNeverHasTheEventsTimeAsItsTimestamp() {
        ProducerRecord<byte[], byte[]> record = new Sinks.UnstampedRecords("events").serialize("é", null, 101_000L);
        assertThat(record.timestamp()).isNull();
        assertThat(record.value()).asString(UTF_8).isEqualTo("é");
    }
}
