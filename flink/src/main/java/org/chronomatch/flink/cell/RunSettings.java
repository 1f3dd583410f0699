package org.chronomatch.flink.cell;

import java.io.Serializable;
import org.chronomatch.frontend.Detail;
import org.chronomatch.io.write.EventWriter;

/**
 * How every rule of a job is run. None of it changes how a state is laid out.
 *
 * @param until the time that the clock has reached when a bounded stream ends, if that is after its last edge
 * @param workBudget the steps of search that a cell may take in a burst; 0 for any number
 * @param memoryBudget the bytes that a cell may hold; 0 for any number
 * @param acceptsChangedRule whether a state is restored although it lacks edges that the rule now needs
 */
public record RunSettings(
        Detail detail,
        EventWriter.Format format,
        long until,
        VertexTable vertices,
        long workBudget,
        long memoryBudget,
        boolean acceptsChangedRule)
        implements Serializable {}
