package org.chronomatch.server.kafka;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * The product's one binding of SLF4J. It passes the warnings of Kafka's clients to the service's log, since only they say
 * why a broker cannot be reached, and drops what every other library has to say.
 */
public final class ClientLog implements SLF4JServiceProvider {
    private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static volatile Consumer<String> log = line -> {};

    static void sendTo(Consumer<String> target) {
        log = target;
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return name -> name.startsWith("org.apache.kafka.clients.") ? new Forwarder() : NOPLogger.NOP_LOGGER;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}

    /** A client that cannot connect says so several times a second, so each of its sentences passes once a minute. */
    private static final class Forwarder extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;
        private static final int MAX_REMEMBERED = 1000;
        private static final Map<String, Long> SAID_AT = new ConcurrentHashMap<>();

        @Override
        protected void handleNormalizedLoggingCall(
                org.slf4j.event.Level level,
                @Nullable Marker marker,
                String pattern,
                Object @Nullable [] arguments,
                @Nullable Throwable cause) {
            String sentence = String.valueOf(pattern).replaceFirst("^\\[[^]]*] ", "");
            Long last = SAID_AT.get(sentence);
            if (last == null || System.nanoTime() - last > REPEAT_NANOS) {
                if (SAID_AT.size() >= MAX_REMEMBERED) {
                    SAID_AT.clear();
                }
                SAID_AT.put(sentence, System.nanoTime());
                log.accept("warning: Kafka's client says: " + MessageFormatter.basicArrayFormat(sentence, arguments)
                        + (cause == null ? "" : " (" + KafkaWorker.describe(cause) + ")"));
            }
        }

        @Override
        protected @Nullable String getFullyQualifiedCallerName() {
            return null;
        }

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return false;
        }

        @Override
        public boolean isInfoEnabled() {
            return false;
        }

        @Override
        public boolean isWarnEnabled() {
            return true;
        }

        @Override
        public boolean isErrorEnabled() {
            return true;
        }
    }
}
