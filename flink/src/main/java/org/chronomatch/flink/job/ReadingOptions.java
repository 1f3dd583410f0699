package org.chronomatch.flink.job;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.frontend.options.FormatOptions;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job's options for reading: those of {@code match}, and two older ones that say the same in other words. */
final class ReadingOptions {
    private static final Set<String> ROLES = Set.of("source", "target", "time", "label", "time-format");
    private static final Set<String> TIMES = Set.of("s", "ms", "us", "ns", "dates");

    @Mixin
    FormatOptions format = new FormatOptions();

    @Option(
            names = "--times",
            paramLabel = "s|ms|us|ns|dates",
            description =
                    "How times are written, and the unit of bare windows. Default: as --time-unit or --time-format say, or s.")
    @Nullable
    String times;

    @Option(names = "--column", paramLabel = "ROLE=COL", description = "The same as --source COL and the like.")
    Map<String, String> columns = new TreeMap<>();

    /** The stream's unit has to be known before its first record, since a savepoint depends on it. */
    EventTime time() {
        InputOptions given = format.options();
        if (times != null && !TIMES.contains(times)) {
            throw new InputException("--times", "this is s, ms, us, ns or dates");
        }
        boolean dates = times == null ? given.timeFormat() != null : times.equals("dates");
        TimeUnit unit = times == null && !dates && given.streamUnit() != null ? given.streamUnit() : unitOf(times);
        return new EventTime(unit, Long.toString(unit.toNanos(1)).length() - 1, dates);
    }

    private static TimeUnit unitOf(@Nullable String name) {
        return switch (String.valueOf(name)) {
            case "ms" -> TimeUnit.MILLISECONDS;
            case "us" -> TimeUnit.MICROSECONDS;
            case "ns" -> TimeUnit.NANOSECONDS;
            default -> TimeUnit.SECONDS;
        };
    }

    /** With the older options in their place. */
    FormatOptions format() {
        if (!ROLES.containsAll(columns.keySet())) {
            throw new InputException("--column", "this names source, target, time, label or time-format");
        }
        TimeUnit unit = unitOf(times);
        return format.orElse(columns, unit == TimeUnit.SECONDS ? null : unit);
    }
}
