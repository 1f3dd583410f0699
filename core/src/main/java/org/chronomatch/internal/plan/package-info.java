/**
 * Turns a pattern into what the engine runs: tests that give each data edge its roles, and query graphs whose vertices
 * and edges are small numbers. A set of query edges is a {@code long} with one bit for each.
 */
@NullMarked
package org.chronomatch.internal.plan;

import org.jspecify.annotations.NullMarked;
