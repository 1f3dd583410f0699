/**
 * Bytes to edges, and events to bytes. It knows no rule: a reader says what its input holds, and the runtime checks that
 * against the rules. Data flows through {@code bytes}, {@code row} and {@code edge}; {@code time} reads the time's column,
 * and {@code write} writes events. This module serves Chronomatch's own front ends and is no public API.
 */
@NullMarked
package org.chronomatch.io;

import org.jspecify.annotations.NullMarked;
