package org.chronomatch.frontend.options;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.chronomatch.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to reach Kafka. */
public final class KafkaOptions {
    @Option(names = "--kafka", paramLabel = "BROKERS", description = "Kafka's brokers, as HOST:PORT.")
    @Nullable
    String brokers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Properties for the clients, such as TLS and SASL.")
    @Nullable
    Path config;

    /** Whether either option is given. */
    public boolean areGiven() {
        return brokers != null || config != null;
    }

    public boolean haveBrokers() {
        return brokers != null;
    }

    /** The user's properties for a client, and the brokers. They may hold passwords, and are never shown. */
    public Properties clientProperties() {
        if (brokers == null) {
            throw new InputException("--kafka", "a topic is named, but no broker; give --kafka HOST:PORT");
        }
        Properties properties = new Properties();
        if (config != null) {
            try (Reader in = Files.newBufferedReader(config)) {
                properties.load(in);
            } catch (IOException e) {
                throw InputException.of(config.toString(), e);
            }
        }
        properties.put("bootstrap.servers", brokers);
        return properties;
    }
}
