package org.chronomatch.runtime.alert;

import java.util.OptionalLong;
import org.chronomatch.Group;

/**
 * A group that is open now.
 *
 * @param since when it occurred, in ticks
 * @param peak the highest count since then, if that is followed
 */
public record OpenAlert(Group group, long since, OptionalLong peak) {}
