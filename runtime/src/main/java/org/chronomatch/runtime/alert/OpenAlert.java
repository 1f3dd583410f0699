package org.chronomatch.runtime.alert;

import java.util.OptionalLong;
import org.chronomatch.Group;

/**
 * A group that is open now.
 *
 * @param since when it occurred, in ticks
 * @param held whether a quiet period has held it back
 * @param peak the highest count since then, if that is followed
 */
public record OpenAlert(Group group, long since, boolean held, OptionalLong peak) {}
