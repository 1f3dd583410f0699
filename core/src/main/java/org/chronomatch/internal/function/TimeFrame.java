package org.chronomatch.internal.function;

import java.time.ZoneId;
import org.chronomatch.graph.TimeScale;

/** What it takes to read a time: what the stream's numbers stand for, and the zone of the calendar. */
public record TimeFrame(TimeScale scale, ZoneId zone) {}
