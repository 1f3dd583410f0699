package org.chronomatch.server.service;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.runtime.state.ClockState;
import org.jspecify.annotations.Nullable;

/**
 * The service as of its last commit.
 *
 * @param waiting how many edges are waiting out their lateness
 * @param stride the distance in time past which one step of the clock empties every window
 * @param versions the latest of each rule, by name
 * @param warnings for each rule, what it reads and no batch has had
 * @param numbers the store's, by name
 */
public record Status(
        ClockState state,
        int waiting,
        TimeText times,
        long stride,
        long oldestRewind,
        List<RuleStatus> rules,
        Map<String, Long> versions,
        Map<String, List<String>> warnings,
        Map<String, Long> numbers) {
    static final Status NONE = new Status(
            ClockState.START,
            0,
            new TimeText(TimeScale.SECONDS, false),
            0,
            Long.MIN_VALUE,
            List.of(),
            Map.of(),
            Map.of(),
            Map.of());

    /** A time as the stream writes them, or null for the one before all. */
    public @Nullable Object shown(long time) {
        return time == Long.MIN_VALUE ? null : times.value(time);
    }

    /** How far the clock is behind the present, which means something if times count from 1970. */
    public double lagSeconds() {
        return state.clock() == Long.MIN_VALUE ? 0 : Instant.now().toEpochMilli() / 1e3 - secondsOf(state.clock());
    }

    double secondsOf(long ticks) {
        return times.scale().toUnits(ticks).doubleValue()
                / times.scale().secondsToUnits(BigDecimal.ONE).doubleValue();
    }
}
