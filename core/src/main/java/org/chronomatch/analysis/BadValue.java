package org.chronomatch.analysis;

/**
 * A value that a pattern cannot use.
 *
 * @param problem names the property and its value, and says what to do
 * @param doubtsColumn whether the way in which its whole column is written is in doubt, and not this value alone
 */
public record BadValue(String property, String problem, boolean doubtsColumn) {}
